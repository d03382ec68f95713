"""Results are facts: each run is stored as it ends, and none is ever overwritten."""

import hashlib
import json
import sqlite3
import time
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Self

from msgspec import ValidationError, convert
from msgspec.json import Decoder

from hacklab.common.errors import InputError
from hacklab.results.analysis.contradictions import Model, models_in, refute
from hacklab.results.records import Bench, Host, SolverRecord
from hacklab.results.run import Run, RunKey
from hacklab.results.store.database import Database
from hacklab.results.strict_json import in_bulk, storable, to_text

_RUN, _SOLVER, _HOST = Decoder(Run), Decoder(SolverRecord), Decoder(Host)
_BENCH = Decoder(Bench)
_LISTED = "(SELECT value FROM json_each(?))"


class Store:
    """A lab's results. Threads and processes may share it.

    Runs come back oldest first, and marked wrong if any stored model refutes them.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._database = Database(path)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.close()

    def add(self, run: Run, bench: int | None = None) -> Run:
        """Store a run for good, as part of a bench if one is given. Returns it with its id."""
        return self.add_all([run], bench)[0]

    def add_all(self, runs: Iterable[Run], bench: int | None = None) -> list[Run]:
        with self._database.transaction(writing=True) as connection:
            stored = [_insert(connection, run) for run in runs]
            if bench is not None:
                _link(connection, bench, stored, reused=False)
        return stored

    def reuse(self, runs: Iterable[Run], bench: int) -> None:
        """Count stored runs as part of a later bench."""
        with self._database.transaction(writing=True) as connection:
            _link(connection, bench, runs, reused=True)

    def find(self, keys: Iterable[RunKey]) -> dict[RunKey, Run]:
        """The newest run of each key that has one."""
        texts = to_text([_key_text(key) for key in keys])
        return {run.key: run for run in self._runs(f"key IN {_LISTED}", texts)}

    def runs(self, solver_ids: Iterable[str]) -> list[Run]:
        return self._runs(f"solver_id IN {_LISTED}", to_text(list(solver_ids)))

    def runs_of(self, bench: int) -> list[Run]:
        return self._runs("id IN (SELECT run FROM bench_runs WHERE bench = ?)", bench)

    def wrong_runs(self, solver_ids: Iterable[str]) -> list[Run]:
        """The runs that were found wrong as they ended."""
        condition = f"solver_id IN {_LISTED} AND json_extract(document, '$.verdict') = 'wrong'"
        return self._runs(condition, to_text(list(solver_ids)))

    def reused_in(self, bench: int) -> frozenset[int]:
        """The ids of the runs that a bench took from earlier ones."""
        with self._database.transaction() as connection:
            rows = connection.execute(
                "SELECT run FROM bench_runs WHERE bench = ? AND reused", (bench,)
            )
            return frozenset(run for (run,) in rows)

    def origins(self) -> dict[int, int]:
        """For each run's id, the bench that made it."""
        with self._database.transaction() as connection:
            return dict(connection.execute("SELECT run, bench FROM bench_runs WHERE NOT reused"))

    def tail(self, run: Run) -> str:
        with self._database.transaction() as connection:
            row = connection.execute("SELECT tail FROM tails WHERE run = ?", (run.id,)).fetchone()
        return str(row[0]) if row else ""

    def add_host(self, host: Host) -> None:
        with self._database.transaction(writing=True) as connection:
            connection.execute(
                "INSERT OR IGNORE INTO hosts VALUES (?, ?)", (host.id, to_text(host))
            )

    def hosts(self) -> list[Host]:
        with self._database.transaction() as connection:
            return [
                _HOST.decode(text) for (text,) in connection.execute("SELECT document FROM hosts")
            ]

    def begin(self, bench: Bench) -> Bench:
        """Store a bench and its solvers before its first run. Returns it with its id."""
        started = time.time()
        document = to_text(replace(bench, solvers=()))
        _BENCH.decode(document)  # What could not be read back must not get in.
        with self._database.transaction(writing=True) as connection:
            number = connection.execute(
                "INSERT INTO benches (started, document) VALUES (?, ?)", (started, document)
            ).lastrowid
            for place, solver in enumerate(bench.solvers):
                text = to_text(solver)
                digest = hashlib.sha256(text.encode()).hexdigest()
                connection.execute("INSERT OR IGNORE INTO solvers VALUES (?, ?)", (digest, text))
                connection.execute(
                    "INSERT INTO bench_solvers VALUES (?, ?, ?)", (number, place, digest)
                )
        return replace(bench, id=number or 0, started=started, finished=False)

    def finish(self, bench: int) -> None:
        with self._database.transaction(writing=True) as connection:
            connection.execute("UPDATE benches SET finished = 1 WHERE id = ?", (bench,))

    def benches(self) -> list[Bench]:
        """Every bench, newest first."""
        with self._database.transaction() as connection:
            records = {
                digest: _SOLVER.decode(text)
                for digest, text in connection.execute("SELECT digest, document FROM solvers")
            }
            solvers: dict[int, list[SolverRecord]] = {}
            for number, digest in connection.execute(
                "SELECT bench, digest FROM bench_solvers JOIN solvers USING (digest) "
                "ORDER BY bench, place"
            ):
                solvers.setdefault(number, []).append(records[digest])
            return [
                replace(
                    _BENCH.decode(text),
                    id=number,
                    started=started,
                    finished=bool(finished),
                    solvers=tuple(solvers.get(number, ())),
                )
                for number, started, finished, text in connection.execute(
                    "SELECT id, started, finished, document FROM benches ORDER BY id DESC"
                )
            ]

    def bench(self, number: int) -> Bench:
        for bench in self.benches():
            if bench.id == number:
                return bench
        raise InputError(f"there is no bench number {number}.", path=self.path)

    def _runs(self, condition: str, value: object) -> list[Run]:
        # Choosing the ids first spares SQLite from sorting whole documents.
        chosen = f"SELECT id FROM runs WHERE {condition}"
        query = f"SELECT CAST(document AS BLOB) FROM runs WHERE id IN ({chosen}) ORDER BY id"
        with in_bulk(), self._database.transaction() as connection:
            runs = [_read_run(text) for (text,) in connection.execute(query, (value,))]
            models = [
                Model(instance_id, solver, json.loads(objective))
                for instance_id, objective, solver in connection.execute("SELECT * FROM models")
            ]
            return refute(runs, models)


def _read_run(document: str | bytes) -> Run:
    try:
        return _RUN.decode(document)
    except ValidationError:  # An objective may have more digits than msgspec parses.
        return convert(json.loads(document), Run)


def _key_text(key: RunKey) -> str:
    """Equal keys give equal text, whether a timeout was written 10 or 10.0."""
    conditions = key.conditions._replace(timeout=float(key.conditions.timeout))
    return to_text(key._replace(conditions=conditions))


def _insert(connection: sqlite3.Connection, run: Run) -> Run:
    (number,) = connection.execute("SELECT coalesce(max(id), 0) + 1 FROM runs").fetchone()
    document = to_text(replace(run, id=number, tail="", counters=_finite(run)))
    try:
        _read_run(document)
    except ValueError as error:
        raise TypeError(f"this run could not be read back: {error}") from error
    connection.execute(
        "INSERT INTO runs VALUES (?, ?, ?, ?)",
        (number, run.key.solver_id, _key_text(run.key), document),
    )
    if run.tail:
        connection.execute("INSERT INTO tails VALUES (?, ?)", (number, storable(run.tail)))
    for model in models_in([run]):
        connection.execute(
            "INSERT OR IGNORE INTO models VALUES (?, ?, ?)",
            (model.instance_id, to_text(model.objective), storable(model.solver)),
        )
    return replace(run, id=number)


def _finite(run: Run) -> dict[str, int | float]:
    """A hack may print a counter as nan or inf, which JSON cannot hold."""
    return {name: count for name, count in run.counters.items() if count - count == 0}


def _link(connection: sqlite3.Connection, bench: int, runs: Iterable[Run], *, reused: bool) -> None:
    connection.executemany(
        "INSERT OR IGNORE INTO bench_runs VALUES (?, ?, ?)",
        [(bench, run.id, reused) for run in runs],
    )
