"""HTTP downloads that go on from where they stopped, and try again when that may help."""

import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse
from pathlib import Path
from typing import TypeVar
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from hacklab.common.errors import InputError
from hacklab.formats.compression import MAX_BYTES

T = TypeVar("T")

_BLOCK_BYTES = 1 << 16
_MAX_TEXT_BYTES = 64 << 20
_LONGEST_PAUSE = 60
_EXPLANATION_BYTES = 400
_SECONDS_FOR_A_SIZE = 5.0


class TransferError(InputError):
    """A failure that another attempt might not meet. `status` is the server's, if it gave one."""

    status: int | None = None
    retry_after = 0
    explanation = ""
    """What the server said with its status, if that was plain text."""


class Unreachable(TransferError):
    """The server did not answer at all."""


def is_offline() -> bool:
    """Whether the user has forbidden downloads."""
    return os.environ.get("HACKLAB_OFFLINE", "") not in ("", "0")


@dataclass(frozen=True)
class Patience:
    attempts: int = 4
    pause: float = 1.0
    """Seconds before the second attempt. Each later pause is twice the one before."""
    silence: float = 60.0
    """Seconds without a byte after which an attempt has failed."""

    def persist(self, attempt: Callable[[], T]) -> T:
        for failures in range(self.attempts - 1):
            try:
                return attempt()
            except TransferError as error:
                if is_offline():
                    raise
                time.sleep(min(max(self.pause * 2**failures, error.retry_after), _LONGEST_PAUSE))
        return attempt()


def get_text(url: str, patience: Patience) -> bytes:
    with _opened(url, 0, patience) as response:
        text = bytearray()
        for block in _blocks(response, url):
            text += block
            if len(text) > _MAX_TEXT_BYTES:
                raise InputError("the answer is far too long.", "Check the address.", url)
        return bytes(text)


def size_of(url: str) -> int | None:
    """How many bytes the server says that the file has. Raises Unreachable."""
    try:
        with _opened(url, 0, Patience(silence=_SECONDS_FOR_A_SIZE), "HEAD") as response:
            size = response.headers.get("Content-Length", "")
    except Unreachable:
        raise
    except TransferError:
        return None
    return int(size) if re.fullmatch("[0-9]{1,15}", size) else None


def download(
    url: str, partial: Path, patience: Patience, progress: Callable[[int, int | None], None]
) -> str:
    """Complete the file `partial`, and return the name that the server gives it, unchecked."""
    start = partial.stat().st_size if partial.exists() else 0
    try:
        with _opened(url, start, patience) as response:
            resumed = response.headers.get("Content-Range", "").startswith(f"bytes {start}-")
            received = start if resumed else 0
            size = None if response.length is None else received + response.length
            with partial.open("ab" if resumed else "wb") as file:
                for block in _blocks(response, url):
                    received += file.write(block)
                    if received > MAX_BYTES:
                        raise InputError("the file is too large to be read.", "Leave it out.", url)
                    progress(received, size)
            return response.headers.get_filename("")
    except TransferError as error:
        if start and error.status == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
            partial.unlink()
            return download(url, partial, patience, progress)
        raise


@contextmanager
def _opened(
    url: str, start: int, patience: Patience, method: str = "GET"
) -> Iterator[HTTPResponse]:
    if is_offline():
        raise Unreachable("HACKLAB_OFFLINE forbids downloads.", "Unset it to allow them.", url)
    headers = {"User-Agent": "hacklab"}
    if start:
        headers["Range"] = f"bytes={start}-"
    try:
        response = urlopen(Request(url, None, headers, method=method), timeout=patience.silence)
    except HTTPError as refusal:
        with refusal:
            error = TransferError(f"the server answers {refusal.code}.", "Try again later.", url)
            error.status, error.explanation = refusal.code, _explanation(refusal)
            if re.fullmatch("[0-9]{1,6}", seconds := refusal.headers.get("Retry-After", "")):
                error.retry_after = int(seconds)
        raise error from None
    except (OSError, HTTPException, ValueError) as error:
        cause = f"the server cannot be reached: {getattr(error, 'reason', error)}."
        raise Unreachable(cause, "Check the address and the network.", url) from None
    with response:
        yield response


def _explanation(refusal: HTTPError) -> str:
    if refusal.headers.get_content_type() != "text/plain":
        return ""
    try:
        text = refusal.read(_EXPLANATION_BYTES).decode(errors="replace")
    except (OSError, HTTPException):
        return ""
    return "".join(filter(str.isprintable, " ".join(text.split())))


def _blocks(response: HTTPResponse, url: str) -> Iterator[bytes]:
    broken = TransferError("the connection broke off.", "Run the same command to resume.", url)
    try:
        while block := response.read1(_BLOCK_BYTES):
            yield block
    except (OSError, HTTPException):
        raise broken from None
    if response.length:
        raise broken
