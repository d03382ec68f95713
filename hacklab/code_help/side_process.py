"""Calls functions in another process, where their work cannot hold up the editor's keys.

A thread would share Python's one lock with the screen. `multiprocessing` cannot start under
Textual, whose stand-in for standard error has no descriptor.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from threading import Lock
from typing import Any, TypeVar

from hacklab.common.errors import Cancelled, HacklabError

T = TypeVar("T")
NICENESS = 5


class SideProcess:
    """It starts at the first call, and ends when it is closed or its parent ends."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._turn, self._closed = Lock(), False

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        with self._turn:
            if self._closed:
                raise Cancelled
            child = self._child = self._child or subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            assert child.stdin and child.stdout
            try:
                pickle.dump((function, arguments), child.stdin)
                child.stdin.flush()
                result: T
                result, error = pickle.load(child.stdout)
            except (OSError, EOFError, pickle.UnpicklingError):
                self._end()
                raise HacklabError("the editor's analysis of the code ended early.") from None
        if error:
            raise error
        return result

    def close(self) -> None:
        self._closed = True
        if child := self._child:
            child.kill()  # A call that waits for it gives up its turn.
        with self._turn:
            self._end()

    def _end(self) -> None:
        if self._child:
            with suppress(OSError), self._child as child:
                child.kill()
        self._child = None


def serve() -> None:
    os.nice(NICENESS)
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    while True:
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        try:
            answer = pickle.dumps((function(*arguments), None))
        except Exception as error:
            answer = pickle.dumps((None, error))
        answers.write(answer)
        answers.flush()


if __name__ == "__main__":
    serve()
