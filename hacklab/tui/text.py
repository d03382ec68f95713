"""Text for the screen. Whatever a user or a solver wrote stays text: no markup, no controls."""

import re
import shlex
from collections.abc import Iterable

from textual.content import Content

from hacklab.common.errors import HacklabError, InputError
from hacklab.results.display.numbers import one_line

GOOD, BAD, DOUBTFUL, MUTED = "$text-success", "$text-error", "$text-warning", "$foreground 65%"
KEY, HEADING = "bold $text-accent", "bold $text-primary"

TONES = {
    **dict.fromkeys(("faster", "verified", "ahead", "good"), "good"),
    **dict.fromkeys(("slower", "disqualified", "wrong", "crash", "behind"), "bad"),
    **dict.fromkeys(("inconclusive", "timeout", "memout", "unknown", "doubtful"), "doubtful"),
    **dict.fromkeys(("unverified", "unchecked", "unsettled", "muted"), "muted"),
    "own": "own",
}
_STYLES = {"good": GOOD, "bad": BAD, "doubtful": DOUBTFUL, "muted": MUTED}


def plain(text: object, style: str = "") -> Content:
    safe = "\n".join(one_line(line.expandtabs(4)) for line in str(text).split("\n"))
    return Content.styled(safe, style) if style else Content(safe)


def toned(text: object, tone: str, bold: bool = False) -> Content:
    """Coloured by a conclusion or a verdict."""
    return plain(text, f"{'bold ' * bold}{_STYLES.get(TONES.get(tone, ''), '')}".strip())


def lines(parts: Iterable[Content]) -> Content:
    return Content("\n").join(parts)


def hint(text: str) -> Content:
    """One of our own sentences, with its `keys` standing out."""
    parts = text.split("`")
    return Content("").join(plain(part, KEY * (place % 2)) for place, part in enumerate(parts))


def reflowed(text: str) -> str:
    """Prose without the line ends that only its file needed."""
    return re.sub(r"(?<=\S)\n(?=[^\s*-])", " ", text.strip())


def bar(share: float, width: int, style: str) -> Content:
    filled = round(min(max(share, 0.0), 1.0) * width)
    return Content.assemble(("━" * filled, style), ("┄" * (width - filled), MUTED))


def explained(error: Exception) -> str:
    if isinstance(error, HacklabError):
        return str(error)
    if isinstance(error, OSError):
        remedy = "Check the path, its permissions and the free space."
        return str(HacklabError(f"{error.strerror or error}.", remedy, error.filename))
    return f"A fault in hacklab: {error!r}\nEdits and finished runs are kept. Please report it."


def words(typed: str) -> list[str]:
    """Split as a shell would."""
    try:
        return shlex.split(typed)
    except ValueError:
        raise InputError(f"a quote is left open in {typed!r}.", "Close it.") from None
