"""The solvers of a bench: built here, and made to work wherever their runs land."""

import pickle
import shutil
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from threading import Event as Flag

from hacklab.common.errors import HacklabError
from hacklab.hacks.patched import Patched
from hacklab.hacks.review import changes_counters
from hacklab.lab.bench.plan import Plan, may_stay_out
from hacklab.lab.events import BuildEnded, BuildStarted, Event
from hacklab.results.records import SolverRecord
from hacklab.running.cores import usable_cores
from hacklab.running.executor import Executor, Parcel, Slot
from hacklab.running.sandbox.access import SYSTEM
from hacklab.solvers.portfolio_cores import Lineup
from hacklab.solvers.pysat_solver import PREFIX, pysat_solver
from hacklab.solvers.resolver import Resolver, Source, solver_for, together
from hacklab.solvers.solver import Solver

MOST_BUILDS = 8  # At a time: each compiler takes some hundred megabytes.


@dataclass(frozen=True)
class Entrant:
    solver: Solver
    source: Source | None

    @property
    def record(self) -> SolverRecord:
        solver, source = self.solver, self.source
        header = source.header if isinstance(source, Patched) else None
        return SolverRecord(
            name=solver.name,
            id=solver.id,
            options=solver.options,
            size=solver.size,
            diff=solver.diff,
            parts=solver.parts,
            compiled=solver.compiled,
            title=header.title if header else "",
            author=header.author if header else "",
            changes_counters=any(map(changes_counters, self._trees)),
        )

    @property
    def _trees(self) -> Sequence[Patched]:
        source = self.source
        return source.sources if isinstance(source, Lineup) else [source] if source else []

    def here(self, _slot: Slot) -> Solver:
        return self.solver

    def shipped(self, executor: Executor, folder: Path) -> Callable[[Slot], Solver]:
        """What makes this solver on a worker, which has its own disk and maybe another CPU."""
        solver = replace(self.solver, diff="")
        if self.source:
            source = folder / solver.id
            source.write_bytes(pickle.dumps(self.source))
            return partial(_built_there, solver, executor.ship(source))
        if solver.name.lower().startswith(PREFIX):
            return partial(_pysat_there, solver)
        files = [path for path in solver.readable if not _installed(path)]
        outermost = [path for path in files if set(files).isdisjoint(path.parents)]
        return partial(_copied_there, solver, {path: executor.ship(path) for path in outermost})


def build_all(
    plan: Plan, resolver: Resolver, emit: Callable[[Event], object], cancel: Flag
) -> tuple[list[Entrant], dict[str, HacklabError]]:
    """The solvers that are ready to run, and the hacks that are not, each with its fault."""

    def build(name: str) -> Entrant | HacklabError:
        if (source := plan.sources[name]) is None:
            return Entrant(plan.solvers[name], None)
        emit(BuildStarted(name))
        try:
            entrant = Entrant(resolver.made(name, source, cancel=cancel), source)
        except HacklabError as error:
            emit(BuildEnded(name, error))
            if may_stay_out(name, error, plan.against, [*plan.solvers, *plan.absent]):
                return error
            raise
        emit(BuildEnded(name))
        return entrant

    workers = min(plan.request.jobs or MOST_BUILDS, MOST_BUILDS, usable_cores())
    with ThreadPoolExecutor(workers, "hacklab-build") as threads:
        builds = {name: threads.submit(build, name) for name in plan.solvers}
        for future in as_completed(builds.values()):
            if error := future.exception():
                cancel.set()
                threads.shutdown(cancel_futures=True)
                raise error
    built = {name: future.result() for name, future in builds.items()}
    failed = {name: each for name, each in built.items() if isinstance(each, HacklabError)}
    return [each for each in built.values() if isinstance(each, Entrant)], {**plan.absent, **failed}


def _installed(path: Path) -> bool:
    return any(path.is_relative_to(folder) for folder in (*SYSTEM, sys.prefix, sys.base_prefix))


def _built_there(solver: Solver, source: Parcel, slot: Slot) -> Solver:
    loaded = pickle.loads(slot.path(source).read_bytes())
    make = partial(solver_for, cancel=slot.cancel)
    built = together(loaded, make) if isinstance(loaded, Lineup) else make(loaded)
    if built.compiled != solver.compiled:
        raise HacklabError(
            f"{solver.name} would run compiled on some hosts and interpreted on others.",
            "Run `hacklab doctor` here and on the workers.",
        )
    return replace(built, name=solver.name, id=solver.id)


def _pysat_there(solver: Solver, _slot: Slot) -> Solver:
    return replace(pysat_solver(solver.name), id=solver.id)


def _copied_there(solver: Solver, parcels: dict[Path, Parcel], slot: Slot) -> Solver:
    """The user's own files travel; an installed program must be installed on the worker too."""
    copies = {path: slot.path(parcel) for path, parcel in parcels.items()}

    def moved(path: Path) -> Path:
        for old, new in copies.items():
            if path.is_relative_to(old):
                return new / path.relative_to(old)
        return path if path.exists() else Path(shutil.which(path.name) or path)

    def reworded(words: tuple[str, ...]) -> tuple[str, ...]:
        for path in solver.readable:
            words = tuple(
                word.removesuffix(str(path)) + str(moved(path))
                if word == str(path) or word.endswith(f"={path}")
                else word
                for word in words
            )
        return words

    if not moved(program := Path(solver.command[0])).exists():
        cause = f"a worker lacks the program of {solver.name}."
        raise HacklabError(cause, "Install it on every worker.", program)
    return replace(
        solver,
        command=reworded(solver.command),
        command_without_proof=reworded(solver.command_without_proof),
        directory=moved(solver.directory),
        readable=tuple(map(moved, solver.readable)),
    )
