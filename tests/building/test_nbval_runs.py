"""nbval stays strict, a failed run ends with its cells, and the OpenBLAS comparison is honest."""

import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from booktools import ROOT, openblas


def test_a_failed_run_ends_with_the_page_the_cell_and_the_message(tmp_path):
    sources = {
        "digit": "print(0.29)",
        "error": "1 / 0",
        "good": "print(0.28)",
        "warning": "import sys; print(0.28); print('did not converge', file=sys.stderr)",
    }
    for name, source in sources.items():
        cell = new_code_cell(
            source, execution_count=1, outputs=[new_output("stream", text="0.28\n")]
        )
        notebook = new_notebook(cells=[new_markdown_cell("# Title"), cell])
        nbformat.write(notebook, tmp_path / f"{name}.ipynb")
    command = [sys.executable, "-m", "booktools.testing", "-n1", "--color=no", str(tmp_path)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    count, *ending = done.stdout.splitlines()[-8:]
    assert done.returncode == 1 and "3 failed, 1 passed" in count
    assert "digit.ipynb, cell 2 ('print(0.29)')" in ending[0]
    assert ending[1:3] == ["    stored: 0.28", "    now:    0.29"]
    assert "error.ipynb, cell 2" in ending[3] and "ZeroDivisionError" in ending[4]
    assert "warning.ipynb, cell 2" in ending[5] and ending[6] == "    did not converge"


def test_only_kernels_that_the_processor_can_run_are_chosen():
    assert list(openblas.settings(["X86_V2"], [])) == ["Katmai", "Nehalem"]
    assert "SkylakeX" not in openblas.settings(["X86_V2"], ["X86_V3"])
    chosen = openblas.settings(["X86_V2"], ["X86_V3", "X86_V4"])
    assert chosen["Haswell"] == {
        "OPENBLAS_CORETYPE": "Haswell",
        "NPY_DISABLE_CPU_FEATURES": "X86_V4",
    }
    assert chosen["Nehalem"]["NPY_DISABLE_CPU_FEATURES"] == "X86_V3 X86_V4"


@pytest.mark.parametrize(("status", "expected"), [(0, "passed"), (1, "failed")])
def test_a_kernel_counts_only_if_it_is_the_one_in_use(monkeypatch, capsys, status, expected):
    monkeypatch.setattr(openblas, "settings", lambda *_: {"Haswell": {}, "Nehalem": {}})
    monkeypatch.setattr(openblas, "in_use", lambda: "Haswell")
    monkeypatch.setattr(openblas.subprocess, "call", lambda *_, **__: status)
    assert openblas.main([]) == 1
    assert capsys.readouterr().out.splitlines()[-2:] == [
        f"Haswell: {expected}",
        "Nehalem: not tried, since the kernel in use was Haswell",
    ]
