import os
import signal
import subprocess
import sys
from collections import namedtuple
from dataclasses import replace

import psutil
import pytest

from hacklab.common.errors import HacklabError
from hacklab.running.limits import LOG_BYTES, Limits
from hacklab.running.process import Command, Ending
from tests.running.programs import ROOMY, python, shell

pytestmark = pytest.mark.parametrize("means", ["strongest", "plain"], indirect=True)

BRIEF = Limits(cpu=0.2, wall=60, memory_mb=1024)
LAST_WORDS = "signal.signal(signal.SIGTERM, lambda *_: sys.exit(print('s UNKNOWN'))); burn(30)"


def test_a_sleeper_meets_the_wall_limit(run):
    done = run(shell("sleep 60"), Limits(cpu=30, wall=0.3, memory_mb=100))
    assert done.ending is Ending.WALL_TIMEOUT
    assert 0.3 <= done.wall < 30


def test_waiting_for_a_busy_core_stretches_the_wall_limit_unless_that_is_the_limit(run):
    core = max(os.sched_getaffinity(0))
    busy = "import time\nwhile time.process_time() < 10: pass"
    with subprocess.Popen([sys.executable, "-S", "-c", busy]) as rival:
        try:
            os.sched_setaffinity(rival.pid, {core})
            by_cpu = run(python("burn(0.6)"), Limits(30, 1, 100), cores=(core,))
            by_wall = run(python("burn(30)"), Limits.by_wall(0.3, 100), cores=(core,))
        finally:
            rival.kill()
    assert by_cpu.waited > 0.1
    assert by_wall.ending is Ending.WALL_TIMEOUT
    if not by_cpu.succeeded and by_cpu.wall > 2:
        pytest.skip("this machine is so busy that even the stretched limit was reached")
    assert by_cpu.succeeded


def test_the_grace_lets_a_solver_have_its_last_words(run):
    done = run(python(LAST_WORDS), BRIEF, grace=30)
    assert (done.ending, done.exit_code, done.tail) == (Ending.TIMEOUT, 0, "s UNKNOWN")


def test_the_grace_reaches_a_solver_under_a_wrapper(run):
    wrapped = shell('"$@"; true', *python(LAST_WORDS).argv)
    assert "s UNKNOWN" in run(wrapped, BRIEF, grace=30).tail


def test_without_grace_there_is_only_the_kill(run):
    done = run(python(LAST_WORDS), BRIEF, grace=0)
    assert (done.ending, done.signal, done.tail) == (Ending.TIMEOUT, signal.SIGKILL, "")


def test_a_solver_that_ignores_the_request_is_killed(run):
    done = run(python("signal.signal(signal.SIGTERM, signal.SIG_IGN); burn(30)"), BRIEF, grace=0.1)
    assert (done.ending, done.signal) == (Ending.TIMEOUT, signal.SIGKILL)
    assert done.cpu < 20


def test_the_cpu_limit_is_on_the_sum_of_many_short_children(run):
    source = "for _ in range(600):\n  if not os.fork(): burn(0.01); os._exit(0)\n  os.wait()"
    done = run(python(source), BRIEF, grace=0)
    assert (done.ending, done.signal) == (Ending.TIMEOUT, signal.SIGKILL)


def test_an_answer_just_past_the_limit_is_a_timeout(run):
    assert run(shell("exit 10"), replace(BRIEF, cpu=1e-6)).ending is Ending.TIMEOUT


def test_too_much_memory_is_a_memout(run):
    done = run(python("held = b'x' * (120 << 20); time.sleep(60)"), Limits.by_cpu(60, 60))
    assert done.ending is Ending.MEMOUT
    assert done.memory_mb > 60


def test_address_space_that_is_never_touched_is_free(run):
    assert run(python("import mmap; mmap.mmap(-1, 1 << 30)"), Limits.by_cpu(60, 60)).succeeded


@pytest.mark.parametrize("name", ["SIGSEGV", "SIGKILL"])
def test_a_crash_names_its_signal_and_shows_the_last_lines(run, name):
    done = run(shell(f"echo c fine; printf 'bad \\033[2J' >&2; kill -{name[3:]} $$"))
    assert (done.ending, done.signal, done.exit_code) == (
        Ending.SIGNALLED,
        signal.Signals[name],
        None,
    )
    assert name in done.reason
    assert done.tail == "c fine\nbad ?[2J"


def test_a_program_that_cannot_start_says_why(run):
    done = run(Command(["no-such-solver"]))
    assert done.exit_code == 127
    assert "no-such-solver" in done.tail


def test_a_flood_is_cut_but_the_answer_and_the_last_lines_stay(run):
    source = """
        for stream in (sys.stdout, sys.stderr):
            stream.write("first\\n" + "value of x\\n" * 300_000)
        os.write(1, b"s"); time.sleep(0.05); os.write(1, b" SATISFIABLE\\n")
        print("v", *range(1, 300_000), 0)
        print("c signature: last")
    """
    done = run(python(source))
    lines = done.output.read_text().splitlines()
    model = f"v {' '.join(map(str, range(1, 300_000)))} 0"
    assert done.succeeded and done.output_cut
    assert (lines[0], lines[-1]) == ("first", "c signature: last")
    assert [line for line in lines if line[:2] in ("s ", "v ")] == ["s SATISFIABLE", model]
    assert done.output.stat().st_size < 1.1 * LOG_BYTES + len(model)
    assert done.errors.stat().st_size < 1.1 * LOG_BYTES


def test_a_cut_never_turns_a_comment_into_an_answer_nor_completes_one(run):
    done = run(python("print('c ' + 's ' * (1 << 20)); print('v 1 2', end='')"))
    lines = done.output.read_bytes().split(b"\n")
    assert [line for line in lines if line[:1] != b"c"] == [b"v 1 2"]
    assert lines[-1] == b"v 1 2"


def test_short_output_is_kept_byte_for_byte(run):
    data = b"\n\nc \xff\x00\r\ns\nv 1 0\n\nx"
    done = run(python(f"os.write(1, {data!r})"))
    assert (done.output.read_bytes(), done.output_cut) == (data, False)


def test_endless_answer_lines_end_the_run(run):
    source = "for _ in range(5000): print('v', '1 ' * 10_000)"
    done = run(python(source), replace(ROOMY, output_mb=1))
    assert done.ending is Ending.OUTPUT_LIMIT
    assert done.output.stat().st_size < 2 << 20


@pytest.mark.parametrize(
    "script",
    [
        "head -c 9000000 /dev/zero > proof",
        "for n in 1 2 3 4; do head -c 900000 /dev/zero > part$n; done; sleep 60",
    ],
    ids=["one file", "many files"],
)
def test_files_are_capped(run, folder, script):
    assert run(shell(script), replace(ROOMY, disk_mb=2)).ending is Ending.DISK_LIMIT
    assert max(file.stat().st_size for file in folder.iterdir()) <= 2 << 20


def test_processes_are_capped(run):
    script = "for n in 1 2 3 4 5 6 7 8; do sleep 60 & done; wait"
    assert run(shell(script), replace(ROOMY, processes=4)).ending is Ending.PROCESS_LIMIT


def test_a_full_disk_is_not_held_against_the_solver(run, monkeypatch):
    monkeypatch.setattr("shutil.disk_usage", lambda _: namedtuple("Usage", "free")(0))
    with pytest.raises(HacklabError, match="disk is full"):
        run(shell("true"))


def test_a_run_gives_back_its_descriptors(run, folder):
    run(shell("true"))
    before = psutil.Process().num_fds()
    for _ in range(4):
        run(shell("true"))
    assert psutil.Process().num_fds() <= before
    assert sorted(path.name for path in folder.iterdir()) == [".stderr", ".stdout"]
