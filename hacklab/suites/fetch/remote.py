"""An instance that a suite file gives by its addresses and its hash."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from hacklab.common import folders
from hacklab.common.errors import InputError
from hacklab.formats.compression import open_plain, unreadable
from hacklab.formats.fields import Fields
from hacklab.suites.fetch.gbd_hash import gbd_hash

KEYS = ("url", "sha256", "name", "size", "gbd_hash")

_NAME_BYTES = 200
_LEFT_AS_TYPED = "%/:?#[]@!$&'()*+,;="


@dataclass(frozen=True)
class Remote:
    urls: tuple[str, ...]
    sha256: str
    name: str
    size: int | None = None
    gbd_hash: str | None = None
    """Recognises the formula in a file that is packed or commented in another way."""
    suite: str = field(default="", compare=False)
    """How to name the suite that lists it in a command."""

    @property
    def path(self) -> Path:
        """Where it lies once it is downloaded."""
        return folders.cache_root() / "downloads" / self.sha256 / self.name

    def is_in(self, file: Path) -> bool:
        """Whether this is the file, as it is or packed, or else has the formula's GBD hash."""
        try:
            if sha256_of(file) == self.sha256:
                return True
            with open_plain(file) as plain:
                if hashlib.file_digest(plain, "sha256").hexdigest() == self.sha256:
                    return True
            return bool(self.gbd_hash) and gbd_hash(file, every_number=True) == self.gbd_hash
        except InputError:
            return False

    def as_entry(self) -> Mapping[str, object]:
        values = (list(self.urls), self.sha256, self.name, self.size, self.gbd_hash)
        return {key: value for key, value in zip(KEYS, values, strict=True) if value}


def sha256_of(file: Path) -> str:
    try:
        with file.open("rb") as raw:
            return hashlib.file_digest(raw, "sha256").hexdigest()
    except OSError as error:
        raise unreadable(file, error) from None


def read_remote(entry: Fields, suite: str) -> Remote:
    urls = tuple(_address(entry, text) for text in entry.texts("url"))
    if not urls:
        raise entry.error("url", "the list of addresses is empty.", "Give at least one.")
    if not (sha256 := _hash(entry, "sha256", 64)):
        cause = "an entry with a `url` needs the file's `sha256`, so that no other file is run."
        raise entry.error("url", cause, "`sha256sum FILE` prints it.")
    name = entry.text("name", "") or unquote(urlsplit(urls[0]).path).rpartition("/")[2]
    name = re.sub(r"[^\w.+-]", "_", name).encode()[-_NAME_BYTES:].decode(errors="ignore")
    size = entry.integer("size", None, minimum=1)
    return Remote(
        urls, sha256, name.lstrip(".") or sha256[:12], size, _hash(entry, "gbd_hash", 32), suite
    )


def _address(entry: Fields, text: str) -> str:
    try:
        parts = urlsplit(text)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            path, query = (quote(part, _LEFT_AS_TYPED) for part in (parts.path, parts.query))
            return parts._replace(path=path, query=query).geturl()
    except ValueError:
        pass
    remedy = "Write it like https://HOST/FILE. For a file on this machine, use `path`."
    raise entry.error("url", f"{text[:80]!r} is no web address.", remedy)


def _hash(entry: Fields, key: str, digits: int) -> str | None:
    text = entry.text(key, "").lower()
    if text and not re.fullmatch(f"[0-9a-f]{{{digits}}}", text):
        cause = f"{key!r} must be {digits} hexadecimal digits, not {text[:80]!r}."
        raise entry.error(key, cause, "Correct the value.")
    return text or None
