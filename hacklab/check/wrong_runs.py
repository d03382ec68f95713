"""The runs in which a bench found a hack, or an earlier revision of it, to be wrong."""

import shlex
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from hacklab.check.findings import Finding, Kind, Severity
from hacklab.check.lab_context import LabContext
from hacklab.common import folders
from hacklab.common.errors import HacklabError
from hacklab.common.words import Answer, Verdict
from hacklab.hacks.patched import Patched
from hacklab.hacks.spelling import split_revision
from hacklab.results.records import Bench, SolverRecord
from hacklab.results.run import Run
from hacklab.solvers.options import checked_options
from hacklab.suites.instance import Instance
from hacklab.suites.scramble.scrambles import scrambled
from hacklab.suites.suite import load_suites


class WrongRun(NamedTuple):
    run: Run
    solver: SolverRecord
    bench: Bench
    convicts: bool
    """The code that the hack has now made it, so it is unsound even if that cannot be repeated."""
    same_options: bool

    @property
    def where(self) -> str:
        scramble = f", scramble {self.run.scramble}" if self.run.scramble else ""
        return f"on {self.run.instance}{scramble}"

    def finding(self) -> Finding:
        is_proof = self.run.answer is Answer.UNSAT and self.run.check_time
        message = f"A bench found it wrong {self.where}: {self.run.reason.rstrip('.')}."
        if (conditions := self.run.key.conditions).cores > 1:
            message += f"\nIt ran on several cores there. Check it with --track {conditions.track}."
        elif not self.same_options:
            command = shlex.join(["hacklab", "check", self.solver.name])
            message += f"\nIt ran with other options there. For the line, run: {command}"
        return Finding(Kind.PROOF if is_proof else Kind.ANSWER, Severity.PROBLEM, message)

    def file(self, lab_root: Path) -> Path | None:
        """What the run was given, from the cache or made again; None if that cannot be had."""
        id_ = self.run.key.instance_id
        with suppress(HacklabError):
            if not any(folders.cache("instances").glob(f"{id_}.*")):
                load_suites(self.bench.settings.get("suites") or [self.bench.suite], lab_root)
            for path in folders.cache("instances").glob(f"{id_}.*"):
                instance = Instance(id_, self.run.instance, path, str(path), path.suffix[1:])
                return scrambled(instance, self.run.scramble)
        return None


def wrong_runs(context: LabContext, patched: Patched) -> list[WrongRun]:
    """Those that convict the hack come first, and then the quickest to repeat."""
    if not (patched.parts and context.results.exists()):
        return []
    names, diff = _hack_names(patched.parts), patched.diff.decode(errors="replace")
    with context.store() as store:
        related = {
            solver.id: (solver, bench)
            for bench in reversed(store.benches())
            for solver in bench.solvers
            if (solver.parts and solver.diff == diff)
            or names & _hack_names(solver.parts or [solver.name.partition(":")[0]])
        }
        runs = [run for run in store.runs(related) if run.verdict is Verdict.WRONG]
    if not runs:
        return []
    options = dict(patched.header.options if patched.base.other else checked_options(patched))
    same = {
        id_: _has_source(related[id_][0], patched, context)
        for id_ in {run.key.solver_id for run in runs}
    }
    found = [
        WrongRun(run, solver, bench, same[solver.id], dict(solver.options) == options)
        for run in runs
        for solver, bench in [related[run.key.solver_id]]
    ]
    return sorted(found, key=lambda each: (not each.convicts, not each.same_options, each.run.cpu))


def _hack_names(parts: Iterable[str]) -> set[str]:
    return {split_revision(part)[0] for part in parts}


def _has_source(solver: SolverRecord, patched: Patched, context: LabContext) -> bool:
    """Whether the solver was built from this very code."""
    with suppress(HacklabError):
        if not solver.parts:  # Several copies that shared clauses.
            is_this = solver.name.partition(":")[0] == "+".join(patched.parts)
            return is_this and context.resolver().resolve(solver.name, build=False).id == solver.id
        if solver.diff == patched.diff.decode(errors="replace"):
            return True
        # After an upgrade of the base, an unchanged hack has another diff.
        if all(split_revision(part)[1] for part in solver.parts):
            return context.collection.patched("+".join(solver.parts)).tree == patched.tree
    return False
