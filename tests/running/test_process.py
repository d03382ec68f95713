import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import psutil
import pytest

from hacklab.common.errors import Cancelled, HacklabError
from hacklab.running.limits import Limits
from hacklab.running.process import Command
from tests.conftest import ROOT
from tests.running.programs import eventually, processes_in, python, shell

DETACH = """
setsid sh -c 'trap "" TERM HUP; (sleep 120 &); touch started; sleep 120' >/dev/null 2>&1 &
until [ -e started ]; do sleep 0.02; done
"""
RUNNER = """
import sys, pathlib
from hacklab.running.process import execute
from tests.running.programs import ROOMY, shell
execute(shell(sys.argv[1]), ROOMY, pathlib.Path(sys.argv[2]))
"""


def test_the_wall_limit_is_twice_the_cpu_limit_and_five_seconds():
    assert Limits.by_cpu(10, 100).wall == 25


def test_nothing_outlives_a_wrapper_that_exits_first(run, folder):
    assert run(shell(DETACH)).succeeded
    assert not processes_in(folder)


def test_nothing_outlives_a_limit(run, folder):
    assert run(shell(DETACH + "sleep 120"), Limits.by_wall(0.4, 500), grace=0.1).ending.timed_out
    assert not processes_in(folder)


def test_a_cancelled_run_has_no_result_and_leaves_nothing(run, folder):
    cancel = Event()
    with ThreadPoolExecutor() as threads:
        running = threads.submit(run, shell(DETACH + "sleep 120"), cancel=cancel)
        eventually((folder / "started").exists)
        assert processes_in(folder)
        cancel.set()
        with pytest.raises(Cancelled):
            running.result(60)
    assert not processes_in(folder)


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_run_ends_when_its_runner_does(means, folder, how):
    source = f"import signal; signal.signal(2, signal.default_int_handler){RUNNER}"
    argv = [sys.executable, "-c", source, DETACH + "sleep 120", folder]
    with subprocess.Popen(argv, cwd=ROOT, stderr=subprocess.DEVNULL) as runner:
        eventually((folder / "started").exists)
        assert processes_in(folder)
        runner.send_signal(how)
    eventually(lambda: not processes_in(folder), 60)


@pytest.mark.parametrize("means", ["namespaces", "landlock"], indirect=True)
@pytest.mark.parametrize("part", ["guard", "keeper"])
def test_a_run_ends_when_its_supervisor_is_killed(run, folder, part):
    with ThreadPoolExecutor() as threads:
        running = threads.submit(run, shell(DETACH + "sleep 120"))
        eventually((folder / "started").exists)
        (guard,) = [p for p in psutil.Process().children() if p.name().startswith("supervisor")]
        (guard if part == "guard" else guard.children()[0]).kill()
        with pytest.raises(HacklabError, match="could not be completed"):
            running.result(60)
    eventually(lambda: not processes_in(folder), 60)


def test_only_processes_of_the_run_are_signalled(run, folder):
    """Bystanders with lower and with higher ids, since ids say nothing of kinship."""
    cancel = Event()
    with subprocess.Popen(["sleep", "120"]) as older, ThreadPoolExecutor() as threads:
        running = threads.submit(run, shell(DETACH + "sleep 120"), cancel=cancel)
        eventually((folder / "started").exists)
        with subprocess.Popen(["sleep", "120"]) as younger:
            cancel.set()
            running.exception(60)
            survived = (older.poll(), younger.poll()) == (None, None)
            older.kill()
            younger.kill()
    assert survived


def test_arguments_arrive_as_they_are(run, tmp_path):
    program = tmp_path / "a 'b' $(c) = d" / "solver"
    program.parent.mkdir()
    program.write_text('#!/bin/sh\nprintf "[%s]" "$@" "$NOTE"')
    program.chmod(0o755)
    done = run(Command([str(program), "--", "", "$(x) *", "cpu=0"], env={"NOTE": "a=b"}))
    assert done.tail == "[--][][$(x) *][cpu=0][a=b]"


def test_what_a_run_leaves_is_safe_to_read_and_remove(run, folder, tmp_path):
    outside = tmp_path / "outside"
    outside.write_text("untouched")
    source = """
        print("said")
        os.mkfifo("proof")
        os.symlink(sys.argv[1], "result")
        os.symlink(sys.argv[1], ".stdout")
        os.symlink("loop", "loop")
        os.mkdir(".stderr")
        os.makedirs("closed/inner"); os.chmod("closed", 0)
        for _ in range(1200):
            os.mkdir("deep"); os.chdir("deep")
    """
    done = run(python(source, outside))
    assert done.succeeded, done.tail
    assert (done.output.read_text(), outside.read_text()) == ("said\n", "untouched")
    assert not (folder / "proof").exists() and not (folder / "result").exists()
    shutil.rmtree(folder)
