"""Writes a portfolio as a competition package: its first member's, with the other trees added."""

from collections.abc import Sequence
from pathlib import Path
from threading import Event

from hacklab.solvers import export
from hacklab.solvers import export_scripts as scripts
from hacklab.solvers.lineup import MEMBERS_FILE, Lineup
from hacklab.solvers.patched import Patched
from hacklab.solvers.portfolio import portfolio_text
from hacklab.solvers.resolver import solver_for
from hacklab.solvers.tree import Tree, tree_id

_BUILD_OTHERS = 'for member in members/*; do "$member/build.sh"; done\n'


def export_portfolio(
    lineup: Lineup,
    out: Path,
    *,
    problems: Sequence[str],
    results: str = "",
    force: bool = False,
    cancel: Event | None = None,
) -> export.Package:
    """The package takes the lineup's cores if its spelling names them, and else all there are."""
    first = lineup.sources[0]
    export.require_fit(lineup.name, first, out, problems, force)
    distinct = {tree_id(source.tree): source for source in lineup.sources}
    places = {key: f"members/{n}/" if n > 1 else "" for n, key in enumerate(distinct, 1)}
    files: dict[str, bytes] = {}
    for key, source in distinct.items():
        own = _tree_files(source, not places[key], cancel)
        files |= {places[key] + path: data for path, data in own.items()}
    if len(distinct) > 1:
        files["build.sh"] += _BUILD_OTHERS.encode()
    trees = [f"../{places[tree_id(source.tree)]}src" for source in lineup.sources]
    texts = {
        f"src/{MEMBERS_FILE}": lineup.members_text(trees),
        "run.sh": scripts.portfolio_run_script(lineup.flags, lineup.cores * lineup.names_cores),
        "portfolio.yaml": portfolio_text(lineup.portfolio),
        "description.md": scripts.portfolio_description(lineup, results, problems),
    }
    files |= {path: text.encode() for path, text in texts.items()}
    export.try_and_deliver(files, first, out, proofs=True, force=force, cancel=cancel)
    return export.Package(out, None, writes_proofs=True)


def _tree_files(source: Patched, leads: bool, cancel: Event | None) -> Tree:
    """Only the leading tree runs anything but the search."""
    solver_for(source, cancel=cancel)
    return {
        **{f"src/{path}": data for path, data in source.tree.items()},
        **export.python_files(source, None if leads else ["core"], cancel),
        f"{export.file_name(source.name)}.diff": source.diff,
    }
