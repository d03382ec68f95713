"""How figures are written, wherever they are shown."""

from collections.abc import Sequence

NOTHING = "–"
_PLURALS = {"family": "families"}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else _PLURALS.get(noun, noun + 's')}"


def times(ratio: float | None) -> str:
    if ratio is None:
        return NOTHING
    digits = 0 if ratio >= 100 else 1 if ratio >= 10 else 2 if ratio >= 0.1 else 3
    return f"{ratio:.{digits}f}×"


def seconds(time: float | None) -> str:
    if time is None:
        return NOTHING
    return f"{time:,.{0 if time >= 1000 else 1 if time >= 100 else 2}f} s"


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
