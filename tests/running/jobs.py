"""Jobs for the executors' tests, in a module that workers can import."""

import os
import tempfile
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.running.process import execute
from tests.running.programs import ROOMY, eventually, shell


def square(number, slot):
    return number * number


def fail(slot):
    raise InputError("no good.", "Try again.", "a.cnf", 3)


def give_up(slot):
    raise TimeoutError("the job's own")


def meet(place, name, count, slot):
    """Ends only once `count` such jobs are under way together."""
    (place / name).touch()
    eventually(lambda: len(list(place.iterdir())) >= count)
    return slot.cores, slot.sharing, slot.crowded


def sleep_in(folder, slot):
    execute(shell("touch started; sleep 120"), ROOMY, folder, cancel=slot.cancel)


def sleep_the_first_time(folder, slot):
    if not (folder / "worker").exists():
        (folder / "worker").write_text(str(os.getpid()))
        sleep_in(folder, slot)
    return "again"


def run_shipped(tool, instance, slot):
    program, file = slot.path(tool) / "bin" / "size", slot.path(instance)
    with tempfile.TemporaryDirectory() as folder:
        command = shell('"$@"', program, file, readable=[slot.path(tool), file])
        done = execute(command, ROOMY, Path(folder), cores=slot.cores, cancel=slot.cancel)
    return done.tail, file, file.stat().st_ino
