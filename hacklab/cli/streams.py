"""Plain output: results on standard output, all else on standard error. No heavy imports."""

import codecs
import io
import json
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# Controls could move the cursor or retitle the window, and bidi marks could reorder a line.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_IN_ASCII = {"×": "x", "·": "|", "−": "-", "–": "-", "…": "~", "∞": "inf", "α": "alpha", "■": "#"}


def prepare() -> None:
    """Let both streams write any text, whatever the locale."""
    codecs.register_error("hacklab", _nearest_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="hacklab")


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _IN_ASCII.get(letter) or bare or "?", error.start + 1


def harmless(text: object) -> str:
    """`text` with whatever a terminal would obey spelt out instead."""
    lines = str(text).replace("\r\n", "\n")
    return _UNSAFE.sub(lambda found: ascii(found[0])[1:-1], lines)


def encodable(text: str) -> str:
    """`text` as standard output will write it, for columns that have to line up."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "hacklab").decode(encoding)


def say(text: object = "") -> None:
    print(harmless(text))


def tell(text: object) -> None:
    print(harmless(text), file=sys.stderr, flush=True)


def warn(text: object) -> None:
    sys.stdout.flush()
    tell(f"warning: {text}")


@contextmanager
def showing_warnings() -> Iterator[None]:
    """Print what the layers below log."""
    import logging

    class Printer(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            (warn if record.levelno >= logging.WARNING else tell)(record.getMessage())

    log, printer = logging.getLogger("hacklab"), Printer()
    level = log.level
    log.setLevel(logging.INFO)
    log.addHandler(printer)
    try:
        yield
    finally:
        log.removeHandler(printer)
        log.setLevel(level)


def say_json(document: object) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def say_ascii_json(text: str) -> None:
    """Escape what is not ASCII, which would not survive every locale."""
    print(re.sub("[^\x00-\x7e]+", lambda found: json.dumps(found[0])[1:-1], text))


def shown(path: Path) -> str:
    """A path as short as it can be said from here."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
