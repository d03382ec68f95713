"""How figures are written, wherever they are shown."""

import math
from collections.abc import Sequence

NOTHING = "–"
_PLURALS = {"family": "families"}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else _PLURALS.get(noun, noun + 's')}"


def times(ratio: float | None) -> str:
    if ratio is None:
        return NOTHING
    digits = 0 if ratio >= 100 else 1 if ratio >= 10 else 2
    if 0 < ratio < 0.1:
        digits = 1 - math.floor(math.log10(ratio))
    return f"{ratio:.{digits}f}×"


def seconds(time: float | None) -> str:
    if time is None:
        return NOTHING
    return f"{time:,.{0 if time >= 1000 else 1 if time >= 100 else 2}f} s"


def duration(time: float) -> str:
    """A wait, as roughly as it can be foretold."""
    if time < 90:
        return f"{max(time, 1):.0f} s"
    return f"{time / 60:.0f} min" if time < 5400 else f"{time / 3600:.1f} h"


def interval(low: float | None, high: float | None) -> str:
    if low is None:
        return "unbounded" if high is None else f"at most {times(high)}"
    return f"at least {times(low)}" if high is None else f"{times(low)} to {times(high)}"


def listing(names: Sequence[str], most: int = 3) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def one_line(text: str) -> str:
    """A user's text with nothing in it that a terminal or a file format would act on."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)
