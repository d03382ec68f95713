"""A solver's way out of the lab: checked, described with its stored results, and packaged."""

from pathlib import Path
from threading import Event

from hacklab.check.checking import check
from hacklab.check.findings import Kind
from hacklab.check.imports import missing_imports
from hacklab.check.last_check import last_check
from hacklab.common.errors import HackError, InputError
from hacklab.common.words import Verdict
from hacklab.hacks.patched import Patched
from hacklab.lab.comparing import usual_against
from hacklab.lab.context import Context
from hacklab.results.display import core_use, sentences
from hacklab.results.display.method import method
from hacklab.results.store.queries import outcome_of_solvers
from hacklab.solvers.export.package import Package, export, require_free
from hacklab.solvers.export.portfolio import export_portfolio
from hacklab.solvers.portfolio_cores import Lineup


def export_hack(
    context: Context, spelling: str, out: Path, force: bool, cancel: Event | None
) -> Package:
    require_free(out)
    patched = context.collection.patched(spelling)
    problems = (last_check(context, spelling) or check(context, spelling, cancel=cancel)).problems
    if not (problems or force):
        _refuse_missing_imports(spelling, patched)
    results = stored_results(context, spelling)
    return export(patched, out, problems=problems, results=results, force=force, cancel=cancel)


def export_lineup(
    context: Context, lineup: Lineup, out: Path, force: bool, cancel: Event | None
) -> Package:
    """The size limit is the hack track's, so it does not hold for members."""
    require_free(out)
    problems = []
    for solver in dict.fromkeys(member.solver for member in lineup.portfolio.members):
        found = last_check(context, solver) or check(context, solver, cancel=cancel)
        problems += [f"{solver}: {fault}" for fault in found.faults if fault.kind is not Kind.SIZE]
        if not force:
            _refuse_missing_imports(solver, context.collection.patched(solver))
    spelling = context.resolver().on_cores(lineup.name, lineup.cores)
    problems += _wrong_together(context, spelling)
    results = stored_results(context, spelling)
    return export_portfolio(
        lineup, out, problems=problems, results=results, force=force, cancel=cancel
    )


def _refuse_missing_imports(spelling: str, patched: Patched) -> None:
    if found := missing_imports(patched):
        raise HackError(f"{spelling} would not run as a package.", str(found))


def _wrong_together(context: Context, spelling: str) -> list[str]:
    """A fault in sharing clauses shows in no member's own check."""
    if not context.results.exists():
        return []
    with context.store() as store:
        runs = store.runs([context.resolver().resolve(spelling, build=False).id])
    wrong = [run for run in runs if run.verdict is Verdict.WRONG]
    return [f"A bench found it wrong on {run.instance}: {run.reason}." for run in wrong[:1]]


def stored_results(context: Context, spelling: str) -> str:
    """Only those of the hack as it is now."""
    if not context.results.exists():
        return ""
    with context.store() as store:
        try:
            outcome = outcome_of_solvers(
                store, [spelling], usual_against([spelling], store.benches())
            )
        except InputError:
            return ""
    if context.resolver().resolve(spelling, build=False).id != outcome.bench.solvers[-1].id:
        return ""
    lines = [sentences.checked(outcome), *core_use.summary(outcome)]
    for comparison in outcome.comparisons:
        lines += [sentences.headline(comparison), *sentences.details(comparison)]
    return "\n".join([*lines, *map(str, outcome.warnings), *method(outcome)])
