"""Asks the Global Benchmark Database, or a `.uri` list, where instances are."""

import re
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path
from urllib.parse import urlencode

from hacklab.common.errors import InputError
from hacklab.formats.compression import unreadable
from hacklab.formats.text import decode
from hacklab.suites.fetch.download import Patience, TransferError, get_text

SERVER = "https://benchmark-database.de"

_SERVER = re.compile(r"https?://[^\s/?#]+(/[^\s?#]*)?", re.IGNORECASE)
_LINE = re.compile(
    r"((?P<server>https?://\S+)/file/)?(?P<hash>[0-9a-f]{32})(\?context=(?P<context>\w+))?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Address:
    hash: str
    server: str

    @property
    def url(self) -> str:
        return f"{self.server}/file/{self.hash}"


def addresses_of_query(query: str, server: str, patience: Patience) -> list[Address]:
    url = f"{_checked(server)}/getinstances?{urlencode({'query': query})}"

    def ask() -> bytes:
        try:
            return get_text(url, patience)
        except TransferError as error:
            if error.status not in (HTTPStatus.BAD_REQUEST, HTTPStatus.INTERNAL_SERVER_ERROR):
                raise
            # That is how the server refuses a query, so asking again would only waste time.
            said = f" It says: {error.explanation}" if error.explanation else ""
            cause = f"the server could not answer the query {query!r}.{said}"
            remedy = "A query looks like `track=main_2024 and family like %crypto%`."
            raise InputError(cause, remedy) from None

    answer = patience.persist(ask)
    if not answer.strip():
        raise InputError(f"no instance matches {query!r}.", "Tracks have names like main_2024.")
    return _parse(decode(answer, url), url, server)


def addresses_of_list(path: Path, server: str) -> list[Address]:
    try:
        text = decode(path.read_bytes(), path)
    except OSError as error:
        raise unreadable(path, error) from None
    if not (addresses := _parse(text, path, server)):
        raise InputError("the list is empty.", "Put one address on each line.", path)
    return addresses


def _parse(text: str, origin: Path | str, server: str) -> list[Address]:
    """A `server` other than the usual one is a mirror, which takes the place of those listed."""
    addresses = {}
    for number, line in enumerate(text.rstrip("\x1a").splitlines(), 1):
        line = line.strip()
        if not line or line.startswith("#"):
            continue
        match = _LINE.fullmatch(line)
        if not match:
            cause = f"expected the address of an instance, found {line[:60]!r}."
            raise InputError(cause, "Each line is `https://HOST/file/HASH`.", origin, number)
        if match["context"] and match["context"].lower() != "cnf":
            cause = f"this is an instance in the format {match['context']!r}."
            raise InputError(cause, "Only CNF instances can be fetched.", origin, number)
        gbd_id = match["hash"].lower()
        host = (match["server"] or server) if server == SERVER else server
        addresses[gbd_id] = Address(gbd_id, _checked(host))
    return list(addresses.values())


def _checked(server: str) -> str:
    if not _SERVER.fullmatch(server):
        raise InputError(f"{server!r} is no server's address.", f"Write it like {SERVER}.")
    return server.rstrip("/")
