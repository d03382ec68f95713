"""Child processes that hand back one value, and never outlive their parent."""

from __future__ import annotations

import fcntl
import marshal
import os
import select
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
    from typing import Any, NoReturn
else:
    import _signal as signal

ENDING_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGXCPU}
FAULT = 3
OUT_OF_MEMORY = 4


class Child:
    def __init__(self, label: str, pid: int, pipe: int, lifeline: int) -> None:
        self.label, self.pid, self.pipe, self.lifeline = label, pid, pipe, lifeline
        self.received = bytearray()
        self.status = 0
        """Once it has ended: its exit code, or minus the signal."""

    @property
    def value(self) -> Any:
        return marshal.loads(self.received)

    @property
    def fate(self) -> str:
        if self.status < 0:
            return f"was ended by signal {-self.status}"
        return "ran out of memory" if self.status == OUT_OF_MEMORY else "failed"


class Children:
    def __init__(self) -> None:
        self.running: list[Child] = []
        self.cpu, self.memory = 0.0, 0  # of those that have ended

    def start(self, label: str, work: Callable[[], object]) -> Child:
        sys.stdout.flush()
        (pipe, pipe_end), (lifeline_end, lifeline) = os.pipe(), os.pipe()
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, ENDING_SIGNALS)
        try:
            child = Child(label, os.fork(), pipe, lifeline)
            self.running.append(child)
            if not child.pid:
                self._live(work, pipe_end, lifeline_end)
        finally:
            os.close(pipe_end)
            os.close(lifeline_end)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return child

    def wait(self, seconds: float) -> Child | None:
        """A child that has ended, if one does within about so long."""
        by_pipe = {child.pipe: child for child in self.running}
        poll = select.poll()
        for pipe in by_pipe:
            poll.register(pipe, select.POLLIN)
        for pipe, _ in poll.poll(seconds * 1000):
            data = os.read(pipe, 1 << 16)
            by_pipe[pipe].received += data
            if not data:
                self._collect(by_pipe[pipe])
                return by_pipe[pipe]
        return None

    def end(self, children: list[Child]) -> None:
        for child in children:
            os.kill(child.pid, signal.SIGKILL)
        for child in list(children):
            self._collect(child)

    def _collect(self, child: Child) -> None:
        self.running.remove(child)
        _, status, usage = os.wait4(child.pid, 0)
        child.status = os.waitstatus_to_exitcode(status)
        self.cpu += usage.ru_utime + usage.ru_stime
        self.memory += usage.ru_maxrss
        os.close(child.pipe)
        os.close(child.lifeline)

    def _live(self, work: Callable[[], object], pipe: int, lifeline: int) -> NoReturn:
        code = FAULT
        try:
            for child in self.running:
                os.close(child.pipe)
                os.close(child.lifeline)
            _die_with(lifeline)
            for number in ENDING_SIGNALS:
                signal.signal(number, signal.SIG_IGN if number == signal.SIGINT else signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, ENDING_SIGNALS)
            with open(pipe, "wb", closefd=False) as stream:
                stream.write(marshal.dumps(work()))  # type: ignore[arg-type]
            sys.stdout.flush()
            code = 0
        except MemoryError:
            code = OUT_OF_MEMORY
        except Exception:
            import traceback

            traceback.print_exc()
        finally:
            os._exit(code)


def _die_with(lifeline: int) -> None:
    """Have the kernel signal this process when the pipe closes, as it does with the parent."""
    signal.signal(signal.SIGIO, lambda *_: os._exit(FAULT))
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    if sys.platform == "linux":
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
    try:
        os.read(lifeline, 1)
    except BlockingIOError:
        return
    os._exit(FAULT)  # it had closed already
