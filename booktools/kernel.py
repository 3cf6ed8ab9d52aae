"""The kernel in which the book's notebooks run, in the build, in refresh and under nbval."""

import atexit
import importlib
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager

SETTINGS = {
    "COURSEPKG_PROGRESS": "0",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONSTARTUP": str(Path(__file__).with_name("kernel_startup.py")),
}


def this_python() -> dict[str, Any]:
    """A kernel manager's options that pick this Python, whatever kernels the user has installed."""
    return {"kernel_name": "python3", "kernel_spec_manager": KernelSpecManager(kernel_dirs=[])}


@cache
def default_settings() -> dict[str, str]:
    """Variables that hide the user's settings for IPython and Matplotlib, which change outputs."""
    empty = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, empty, ignore_errors=True)
    return {"IPYTHONDIR": empty, "MATPLOTLIBRC": os.devnull, "PYTHONSTARTUP": ""}


def environment() -> dict[str, str]:
    """Variables under which a kernel draws figures inline and shows no progress bars."""
    # On a new machine, matplotlib would announce its font cache in the first cell's output.
    importlib.import_module("matplotlib.font_manager")
    return {**os.environ, **default_settings(), **SETTINGS}
