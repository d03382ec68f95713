"""The family and the known result of instances, from the Global Benchmark Database's own table.

The server hands out its SQLite file. A feature with one value an instance is a column of the
table `features`; one that may have several is a table of its own, with `hash` and `value`.
"""

import sqlite3
from collections.abc import Callable, Collection
from contextlib import closing
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path
from tempfile import TemporaryDirectory

from hacklab.common.errors import InputError
from hacklab.suites.fetch.download import Patience, TransferError, download

_NO_VALUE = {"", "empty", "none", "unknown"}
_STATUSES = {"sat": "SAT", "unsat": "UNSAT"}


@dataclass(frozen=True)
class Known:
    family: str | None = None
    status: str | None = None


def known_about(
    hashes: Collection[str], server: str, patience: Patience, alive: Callable[[], None]
) -> dict[str, Known]:
    """`alive` is called while the table arrives, and may raise Cancelled."""
    url = f"{server}/getdatabase/meta"
    with TemporaryDirectory() as folder:
        file = Path(folder) / "meta.db"

        def attempt() -> None:
            try:
                download(url, file, patience, lambda *_: alive())
            except TransferError as error:
                if error.status == HTTPStatus.NOT_FOUND:
                    raise InputError("the server has no metadata.", path=url) from None
                raise

        patience.persist(attempt)
        try:
            with closing(sqlite3.connect(file)) as database:
                families, results = (_feature(database, name) for name in ("family", "result"))
        except sqlite3.DatabaseError as error:
            raise InputError(f"the metadata cannot be read ({error}).", path=url) from None
    return {
        one: Known(min(families.get(one, ()), default=None), _status(results.get(one, ())))
        for one in hashes
    }


def _feature(database: sqlite3.Connection, name: str) -> dict[str, set[str]]:
    own_table = database.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (name,)).fetchone()
    query = f"SELECT hash, value FROM {name}" if own_table else f"SELECT hash, {name} FROM features"
    values: dict[str, set[str]] = {}
    for gbd_id, value in database.execute(query):
        if (text := str(value).strip()).lower() not in _NO_VALUE:
            values.setdefault(gbd_id, set()).add(text)
    return values


def _status(results: Collection[str]) -> str | None:
    """Results that disagree are no knowledge: a wrong status would disqualify a sound solver."""
    return _STATUSES.get(min(results).lower()) if len(results) == 1 else None
