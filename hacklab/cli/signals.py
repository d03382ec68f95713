"""Ctrl-C, SIGTERM and a closed terminal all end a command in the same orderly way."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager

STOPPING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class Stopped(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        super().__init__()
        self.exit_code = 128 + number


@contextmanager
def handled_by(handle: Callable[[int], object]) -> Iterator[None]:
    """Send the stopping signals to `handle`, except those that `nohup` has switched off."""
    before = {
        number: signal.signal(number, lambda received, _: handle(received))
        for number in STOPPING
        if signal.getsignal(number) is not signal.SIG_IGN
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def stop(number: int) -> None:
    """Unwind the command. Later signals are dropped, so that they cannot cut the tidying short."""
    for other in STOPPING:
        if signal.getsignal(other) is not signal.SIG_IGN:
            signal.signal(other, lambda *_: None)
    raise Stopped(number)
