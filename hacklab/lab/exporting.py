"""A hack's way out of the lab: checked, described with its stored results, and packaged."""

from pathlib import Path
from threading import Event

from hacklab.common.errors import InputError
from hacklab.lab.check.checking import check
from hacklab.lab.check.remembered import last_check
from hacklab.lab.comparing import usual_against
from hacklab.lab.home import Home
from hacklab.results import parallel, sentences
from hacklab.results.history import outcome_of_solvers
from hacklab.solvers.export import Package, export, require_free


def export_hack(home: Home, spelling: str, out: Path, force: bool, cancel: Event | None) -> Package:
    require_free(out)
    patched = home.shelf.patched(spelling)
    problems = (last_check(home, spelling) or check(home, spelling, cancel=cancel)).problems
    results = stored_results(home, spelling)
    return export(patched, out, problems=problems, results=results, force=force, cancel=cancel)


def stored_results(home: Home, spelling: str) -> str:
    """Only those of the hack as it is now."""
    if not home.results.exists():
        return ""
    with home.store() as store:
        try:
            outcome = outcome_of_solvers(
                store, [spelling], usual_against([spelling], store.benches())
            )
        except InputError:
            return ""
    if home.resolver().resolve(spelling, build=False).id != outcome.bench.solvers[-1].id:
        return ""
    lines = [sentences.checked(outcome), *parallel.summary(outcome)]
    for comparison in outcome.comparisons:
        lines += [sentences.headline(comparison), *sentences.details(comparison)]
    return "\n".join([*lines, *map(str, outcome.warnings), *sentences.method(outcome)])
