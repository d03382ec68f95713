"""Writes a portfolio as a competition package: its first member's, with the other trees added."""

from collections.abc import Sequence
from pathlib import Path
from threading import Event

from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import Tree, tree_id
from hacklab.solvers.export import package
from hacklab.solvers.export import scripts as scripts
from hacklab.solvers.portfolio import portfolio_text
from hacklab.solvers.portfolio_cores import MEMBERS_FILE, Lineup
from hacklab.solvers.resolver import solver_for

_BUILD_OTHERS = 'for member in members/*; do "$member/build.sh"; done\n'


def export_portfolio(
    lineup: Lineup,
    out: Path,
    *,
    problems: Sequence[str],
    results: str = "",
    force: bool = False,
    cancel: Event | None = None,
) -> package.Package:
    """The package takes the lineup's cores if its spelling names them, and else all there are."""
    first = lineup.sources[0]
    package.require_fit(lineup.name, first, out, problems, force)
    distinct = {tree_id(source.tree): source for source in lineup.sources}
    places = {key: f"members/{n}/" if n > 1 else "" for n, key in enumerate(distinct, 1)}
    files: dict[str, bytes] = {}
    for key, source in distinct.items():
        own = _tree_files(source, not places[key], cancel)
        files |= {places[key] + path: data for path, data in own.items()}
    for member, source in zip(lineup.portfolio.members, lineup.sources, strict=True):
        place = places[tree_id(source.tree)]
        files[f"{place}{package.file_name(member.solver)}.diff"] = source.as_file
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
    package.try_and_deliver(files, first, out, proofs=True, force=force, cancel=cancel)
    return package.Package(out, None, writes_proofs=True)


def _tree_files(source: Patched, leads: bool, cancel: Event | None) -> Tree:
    """Only the leading tree runs anything but the search."""
    solver_for(source, cancel=cancel)
    return {
        **{f"src/{path}": data for path, data in source.tree.items()},
        **package.python_files(source, None if leads else ["core"], cancel),
    }
