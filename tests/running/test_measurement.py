import os
import subprocess
import sys

import pytest

from hacklab.running.process import Ending
from tests.running.programs import python, shell

supervised = pytest.mark.parametrize("means", ["namespaces", "landlock"], indirect=True)


def test_peak_memory_is_the_runs_own_however_large_the_caller(run):
    ballast = b"x" * (300 << 20)
    assert run(shell("true")).memory_mb < 20 < len(ballast) >> 20


@supervised
def test_a_spike_at_the_very_end_is_seen(run):
    idle = run(python("os._exit(0)"))
    spiked = run(python("spike = b'x' * (40 << 20); os._exit(0)"))
    assert spiked.memory_mb - idle.memory_mb == pytest.approx(40, abs=2)
    assert spiked.memory_exact


@pytest.mark.parametrize("means", ["plain"], indirect=True)
def test_sampled_memory_is_called_a_lower_bound(run):
    assert not run(shell("true")).memory_exact


HOLD_TOGETHER = """
    ready, tell = os.pipe()
    {before}
    for _ in range(3):
        if not os.fork():
            {after}
            os.write(tell, b".")
            time.sleep(60)
    for _ in range(3):
        os.read(ready, 1)
    time.sleep(1.5)
"""


def test_memory_is_summed_over_processes(run):
    done = run(python(HOLD_TOGETHER.format(before="", after="own = b'x' * (40 << 20)")))
    assert 120 < done.memory_mb < 190
    assert not done.memory_exact


@supervised
def test_memory_that_processes_share_counts_once(run):
    done = run(python(HOLD_TOGETHER.format(before="common = b'x' * (60 << 20)", after="")))
    assert 60 < done.memory_mb < 120


@pytest.mark.parametrize(
    "source",
    [
        "if not os.fork(): burn(0.3); os._exit(0)\nos.wait()",
        "r, w = os.pipe()\nif not os.fork():\n"
        "  if not os.fork(): os.setsid(); burn(0.3)\n  os._exit(0)\n"
        "os.close(w); os.read(r, 1)",
        "signal.signal(signal.SIGCHLD, signal.SIG_IGN); r, w = os.pipe()\n"
        "if not os.fork(): burn(0.3); time.sleep(1); os._exit(0)\n"
        "os.close(w); os.read(r, 1)",
    ],
    ids=["waited for", "orphaned", "ignored"],
)
def test_cpu_time_of_a_child_that_ended_early_counts_once(run, source):
    assert 0.27 < run(python(source)).cpu < 0.58


def test_cpu_time_of_other_processes_is_left_out(run):
    busy = "import time\nwhile time.process_time() < 1: pass"
    with subprocess.Popen([sys.executable, "-S", "-c", busy]) as stranger:
        done = run(shell("sleep 0.5"))
        stranger.kill()
    assert done.cpu < 0.1
    assert done.wall >= 0.5


def test_a_process_name_cannot_forge_the_measurement(run):
    source = """
        import ctypes
        ctypes.CDLL(None).prctl(15, b"x) S 0 0 0\\n", 0, 0, 0)
        print("status=0\\ncpu=0.0")
        for descriptor in range(3, 64):
            try: os.write(descriptor, b"error=forged\\n")
            except OSError: pass
        burn(0.2)
        sys.exit(7)
    """
    done = run(python(source))
    assert (done.ending, done.exit_code) == (Ending.EXITED, 7)
    assert done.cpu >= 0.19
    assert b"forged" not in done.output.read_bytes() + done.errors.read_bytes()


def test_solutions_are_stamped_as_they_arrive(run):
    done = run(shell("echo o 9; sleep 1; echo c note; echo o 4"))
    first, last = done.arrivals[0], done.arrivals[-1]
    assert last.offset == len(done.output.read_bytes())
    assert last.wall >= 1
    assert first.offset == len("o 9\n")
    assert first.wall < last.wall


@supervised
def test_a_run_cannot_leave_its_core(run):
    everywhere = os.sched_getaffinity(0)
    core = max(everywhere)
    source = f"os.sched_setaffinity(0, {everywhere}); print(*os.sched_getaffinity(0))"
    assert run(python(source), cores=(core,)).tail == str(core)
