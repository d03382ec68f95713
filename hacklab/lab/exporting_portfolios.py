"""A portfolio's way out of the lab: each member checked, and all packaged together."""

from pathlib import Path
from threading import Event

from hacklab.lab.check.checking import check
from hacklab.lab.check.findings import Kind
from hacklab.lab.check.remembered import last_check
from hacklab.lab.exporting import stored_results
from hacklab.lab.home import Home
from hacklab.solvers.export import Package, require_free
from hacklab.solvers.export_portfolio import export_portfolio
from hacklab.solvers.lineup import Lineup


def export(home: Home, lineup: Lineup, out: Path, force: bool, cancel: Event | None) -> Package:
    """The size limit is the hack track's, so it does not hold for members."""
    require_free(out)
    problems = []
    for solver in dict.fromkeys(member.solver for member in lineup.portfolio.members):
        found = last_check(home, solver) or check(home, solver, cancel=cancel)
        problems += [f"{solver}: {fault}" for fault in found.faults if fault.kind is not Kind.SIZE]
    results = stored_results(home, home.resolver().on_cores(lineup.name, lineup.cores))
    return export_portfolio(
        lineup, out, problems=problems, results=results, force=force, cancel=cancel
    )
