"""The jobs that run beside Sphinx."""

import multiprocessing
import signal
import sys
import time

import pytest

from booktools.build import meanwhile


def test_a_job_that_fails_fails_the_build_and_says_why(capfd):
    with pytest.raises(SystemExit, match="build failed"), meanwhile(sys.exit, "no such font"):
        pass
    assert "no such font" in capfd.readouterr().err


def test_a_build_that_fails_stops_even_a_job_that_ignores_polite_requests(request):
    usual = signal.signal(signal.SIGTERM, signal.SIG_IGN)
    request.addfinalizer(lambda: signal.signal(signal.SIGTERM, usual))
    with pytest.raises(SystemExit, match="broken link"), meanwhile(time.sleep, 20):
        (job,) = multiprocessing.active_children()
        raise SystemExit("broken link")
    assert job.exitcode < 0
