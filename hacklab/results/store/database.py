"""The SQLite file under the store: its schema, its transactions and its failures."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec

from hacklab.common.errors import HacklabError, InputError
from hacklab.common.locks import lacks_locks

APPLICATION_ID = int.from_bytes(b"hlab")
PATIENCE = 60.0  # Seconds to wait for another process to finish writing.

# Step n takes a file from version n to n + 1. A released step never changes: add another.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE runs (id INTEGER PRIMARY KEY, solver_id TEXT NOT NULL,
           key TEXT NOT NULL, document TEXT NOT NULL)""",
        "CREATE INDEX runs_by_key ON runs (key)",
        "CREATE INDEX runs_by_solver ON runs (solver_id)",
        "CREATE TABLE tails (run INTEGER PRIMARY KEY REFERENCES runs, tail TEXT NOT NULL)",
        """CREATE TABLE models (instance_id TEXT NOT NULL, objective TEXT NOT NULL,
           solver TEXT NOT NULL, PRIMARY KEY (instance_id, objective)) WITHOUT ROWID""",
        "CREATE TABLE solvers (digest TEXT PRIMARY KEY, document TEXT NOT NULL)",
        "CREATE TABLE hosts (id TEXT PRIMARY KEY, document TEXT NOT NULL)",
        """CREATE TABLE benches (id INTEGER PRIMARY KEY, started REAL NOT NULL,
           finished INTEGER NOT NULL DEFAULT 0, document TEXT NOT NULL)""",
        """CREATE TABLE bench_solvers (bench INTEGER REFERENCES benches, place INTEGER,
           digest TEXT NOT NULL REFERENCES solvers, PRIMARY KEY (bench, place)) WITHOUT ROWID""",
        """CREATE TABLE bench_runs (bench INTEGER REFERENCES benches, run INTEGER REFERENCES runs,
           reused INTEGER NOT NULL, PRIMARY KEY (bench, run)) WITHOUT ROWID""",
    ),
)


class Database:
    """One connection, which threads take turns on.

    It keeps SQLite's rollback journal: a write-ahead log does not work on the network homes
    that students often have, and cannot even be read on a full disk.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._turn = threading.RLock()
        with self._explained():
            path.parent.mkdir(parents=True, exist_ok=True)
            if lacks_locks(path.parent):  # SQLite would wait, and then blame another program.
                raise self._failed(
                    "their file system has no locks",
                    "Move the lab to a local disk, or make .hacklab a link to a folder on one.",
                )
            self._connection = sqlite3.connect(
                path, timeout=PATIENCE, isolation_level=None, check_same_thread=False
            )
        try:
            self._migrate()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        with self._turn:
            self._connection.close()

    @contextmanager
    def transaction(self, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
        with self._turn, self._explained():
            try:
                self._connection.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                yield self._connection
                self._connection.commit()
            finally:
                self._connection.rollback()

    def _migrate(self) -> None:
        with self.transaction() as connection:
            if self._version(connection) == len(MIGRATIONS):
                return
        with self.transaction(writing=True) as connection:
            for step in MIGRATIONS[self._version(connection) :]:
                for statement in step:
                    connection.execute(statement)
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")

    def _version(self, connection: sqlite3.Connection) -> int:
        (owner,) = connection.execute("PRAGMA application_id").fetchone()
        if owner != APPLICATION_ID:
            if connection.execute("SELECT 1 FROM sqlite_master").fetchone():
                raise self._unreadable("it is another program's database")
            return 0
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > len(MIGRATIONS):
            raise InputError(
                f"these results are in version {version} of the format, "
                f"and this hacklab reads up to version {len(MIGRATIONS)}.",
                "Upgrade hacklab.",
                self.path,
            )
        return int(version)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            raise self._unreadable(f"a record is damaged: {error}") from error
        except OSError as error:
            raise self._failed(error.strerror, "Check the disk and the permissions.") from error
        except sqlite3.ProgrammingError:
            raise
        except sqlite3.DatabaseError as error:
            raise self._explain(error) from error

    def _explain(self, error: sqlite3.DatabaseError) -> HacklabError:
        match getattr(error, "sqlite_errorcode", 0) & 0xFF:
            case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
                return self._failed(
                    "the disk is full or failing",
                    "Every run stored before is safe. Free some space, then repeat the command.",
                )
            case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
                return self._failed(
                    "another program keeps them locked", "Close it, then repeat the command."
                )
            case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
                return self._failed(
                    error, "Check that the disk has room and that you may write to this folder."
                )
        return self._unreadable(str(error))

    def _failed(self, cause: object, remedy: str) -> HacklabError:
        return HacklabError(f"results cannot be stored: {cause}.", remedy, self.path)

    def _unreadable(self, cause: str) -> InputError:
        return InputError(
            f"these results cannot be read ({cause}).",
            "Restore the file from a backup, or move it away to start with no results.",
            self.path,
        )
