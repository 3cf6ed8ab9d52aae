"""Run pytest with nbval on all cores, in a few lines of output. Arguments are passed to pytest."""

import os
import sys
from typing import Any

import pytest

from booktools import kernel

OPTIONS = [
    *("-p", "booktools.nbval_plugin", "--nbval"),
    # nbval needs all the cells of a notebook in one worker, hence loadfile.
    *("--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"),
    *("--quiet", "-rfEs", "--tb=short", "--disable-warnings", "-o", "console_output_style=classic"),
]


class OneDotAFile:
    """pytest's own progress is a dot for each of thousands of tests."""

    def __init__(self) -> None:
        self.first: dict[str, str] = {}

    @pytest.hookimpl(tryfirst=True)
    def pytest_report_teststatus(self, report: Any) -> tuple[str, str, str] | None:
        if report.when != "call" or not report.passed or hasattr(report, "wasxfail"):
            return None
        is_first = self.first.setdefault(report.fspath, report.nodeid) == report.nodeid
        return "passed", "." * is_first, "PASSED"


if __name__ == "__main__":
    os.environ.update(kernel.default_settings(), MPLBACKEND="agg")  # open no windows
    sys.exit(pytest.main([*OPTIONS, *sys.argv[1:]], plugins=[OneDotAFile()]))
