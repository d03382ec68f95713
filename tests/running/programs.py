"""Small programs to run, and ways to see what became of them."""

import sys
import textwrap
import time
from contextlib import suppress

import psutil

from hacklab.running.limits import Limits
from hacklab.running.process import Command

ROOMY = Limits.by_cpu(60, 1024)
BURN = """
import time
def burn(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass
"""


def python(source, *arguments, **fields):
    source = f"import os, sys, signal\n{BURN}\n{textwrap.dedent(source)}"
    return Command([sys.executable, "-S", "-u", "-c", source, *map(str, arguments)], **fields)


def shell(script, *arguments, **fields):
    return Command(["sh", "-c", script, "sh", *map(str, arguments)], **fields)


def processes_in(folder):
    """The live processes that work in `folder`, or below it."""
    found = []
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if process.cwd().startswith(str(folder)):
                found.append(process)
    return found


def eventually(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value
