"""The process that watches one run for plain.py, with psutil."""

import ctypes
import math
import os
import pickle
import resource
import select
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path
from threading import Event

import psutil

from hacklab.running.execution import Arrival, Ending
from hacklab.running.limits import LONGEST_STRETCH, MB
from hacklab.running.sandbox.fallback_stream import Stream
from hacklab.running.sandbox.launch import Launch, Usage

LOOK_EVERY = 0.05
MOST_ARRIVALS = 20000
SET_CHILD_SUBREAPER = 36


class Tree:
    """The processes of the run. Off Linux, one that detaches before it is seen is missed."""

    def __init__(self, first: int) -> None:
        self.first = first
        self.status: int | None = None
        self.cpu = self._reaped_cpu = 0.0
        self.memory = self.tasks = 0
        self.active = False
        self._seen: dict[psutil.Process, float] = {}

    def members(self) -> list[psutil.Process]:
        known = {*psutil.Process().children(recursive=True), *self._seen}
        return [process for process in known if process.is_running()]

    def look(self) -> None:
        memory = self.tasks = 0
        self.active = False
        for process in self.members():
            with suppress(psutil.Error), process.oneshot():
                self._seen[process] = sum(process.cpu_times()[:2])
                memory += process.memory_info().rss
                self.tasks += process.num_threads()
                self.active |= process.status() == psutil.STATUS_RUNNING
        seen_cpu = sum(self._seen.values())
        self.active |= seen_cpu > self.cpu
        self.cpu, self.memory = max(self.cpu, seen_cpu), max(self.memory, memory)

    def reap(self) -> bool:
        """Collect the processes that have ended. False if none is left."""
        with suppress(ChildProcessError):
            while (ended := os.wait4(-1, os.WNOHANG))[0]:
                process, how, used = ended
                if process == self.first and self.status is None:
                    self.status = os.waitstatus_to_exitcode(how)
                self._reaped_cpu += used.ru_utime + used.ru_stime
                self.cpu = max(self.cpu, self._reaped_cpu)
            return True
        return False

    def send(self, number: int) -> None:
        for process in self.members():
            with suppress(psutil.Error):
                process.send_signal(number)

    def end(self) -> None:
        self.send(signal.SIGKILL)
        while self.reap():
            time.sleep(0.001)
            self.send(signal.SIGKILL)


class Keeper:
    def __init__(self, launch: Launch) -> None:
        self.launch = launch
        (output, to_output), (errors, to_errors) = os.pipe(), os.pipe()
        self.output = Stream(output, launch.output, has_answers=True)
        self.errors = Stream(errors, launch.errors, has_answers=False)
        self.started = time.monotonic()
        self.tree = Tree(_start(launch, to_output, to_errors))
        os.close(to_output)
        os.close(to_errors)
        self.arrivals: list[Arrival] = []
        self.stopped_for: Ending | None = None
        self.kill_at, self.last_look, self.active = math.inf, 0.0, 0.0

    def watch(self, parent: int, called_off: Event) -> Usage:
        tree, streams = self.tree, (self.output, self.errors)
        try:
            while tree.reap() and (self.stopped_for or tree.status is None):
                if self._clock() >= self.kill_at or called_off.is_set() or os.getppid() != parent:
                    break
                sources = [stream.source for stream in streams if stream.open]
                select.select(sources, [], [], LOOK_EVERY if sources else 0.002)
                for stream in streams:
                    stream.pump()
                self._note_output()
                if self._clock() >= self.last_look + LOOK_EVERY:
                    self._look()
            wall = self._clock()
        finally:
            tree.end()
        for stream in streams:
            stream.finish()
        self._note_output()
        assert tree.status is not None
        return Usage(
            stopped_for=self.stopped_for,
            status=tree.status,
            cpu=tree.cpu,
            wall=wall,
            waited=self._waited(),
            memory=tree.memory,
            memory_exact=False,
            output_cut=self.output.cut or self.errors.cut,
            arrivals=tuple(self.arrivals),
        )

    def _clock(self) -> float:
        return time.monotonic() - self.started

    def _waited(self) -> float:
        return max(0.0, self.active - self.tree.cpu)

    def _note_output(self) -> None:
        if self.output.answer_size > self.launch.limits.output_mb * MB:
            self._stop(Ending.OUTPUT_LIMIT)
        if self.output.news:
            self.output.news = False
            del self.arrivals[MOST_ARRIVALS - 1 :]
            self.arrivals.append(Arrival(self.output.file.tell(), self._clock(), self.tree.cpu))

    def _look(self) -> None:
        limits, tree, now = self.launch.limits, self.tree, self._clock()
        tree.look()
        self.active += (now - self.last_look) * tree.active
        self.last_look = now
        longest_wall = limits.wall * (1 if limits.cpu is None else LONGEST_STRETCH)
        if tree.memory > limits.memory_mb * MB:
            self._stop(Ending.MEMOUT)
        if tree.tasks > limits.processes:
            self._stop(Ending.PROCESS_LIMIT)
        if _folder_size(self.launch.folder) > limits.disk_mb * MB:
            self._stop(Ending.DISK_LIMIT)
        if limits.cpu is not None and tree.cpu > limits.cpu:
            self._stop(Ending.TIMEOUT)
        if now > min(limits.wall + self._waited(), longest_wall):
            self._stop(Ending.WALL_TIMEOUT)

    def _stop(self, reason: Ending) -> None:
        grace = self.launch.grace if reason.timed_out else 0
        if not self.stopped_for:
            self.stopped_for = reason
            if grace:
                self.tree.send(signal.SIGTERM)
        self.kill_at = min(self.kill_at, self._clock() + grace)


def main(parent: str, pickled_launch: str) -> None:
    called_off = Event()
    signal.signal(signal.SIGTERM, lambda *_: called_off.set())
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    usage = Keeper(pickle.loads(bytes.fromhex(pickled_launch))).watch(int(parent), called_off)
    if not called_off.is_set():
        sys.stdout.buffer.write(pickle.dumps(usage))


def _start(launch: Launch, output: int, errors: int) -> int:
    if child := os.fork():
        return child
    argv = list(launch.command.argv)
    try:
        os.dup2(output, 1)
        os.dup2(errors, 2)
        os.close(launch.output)
        os.close(launch.errors)
        os.setsid()
        os.chdir(launch.folder)
        if launch.cores:
            os.sched_setaffinity(0, launch.cores)
        for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
            signal.signal(ignored_by_python, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # a lower limit is in force already
            resource.setrlimit(resource.RLIMIT_FSIZE, (launch.limits.disk_mb * MB,) * 2)
        os.execve(argv[0], argv, launch.command.env)
    except OSError as error:
        os.write(2, os.fsencode(f"cannot start {argv[0]}: {error.strerror}\n"))
    finally:
        os._exit(127)


def _folder_size(folder: Path) -> int:
    size = 0
    with suppress(OSError, RecursionError):
        for parent, folders, files in os.walk(folder):
            for name in (*folders, *files):
                size += max(4096, Path(parent, name).lstat().st_size)
    return size
