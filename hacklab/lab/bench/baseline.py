"""Compares a hack that stays on an earlier base with that base, whose speed may differ."""

from collections.abc import Mapping

from hacklab.hacks.base import Base
from hacklab.hacks.patched import Patched
from hacklab.hacks.spelling import BASE
from hacklab.solvers.portfolio_cores import Lineup

Sources = Mapping[str, Patched | Lineup | None]
"""What each solver is built from. An external one has None."""


def fair_baseline(sources: Sources, today: Base) -> str:
    """The spelling of the base that all these solvers share, or else of today's."""
    ids = {base_id for source in sources.values() for base_id in _bases(source) or [today.id]}
    return _spelling(ids.pop(), today) if len(ids) == 1 else BASE


def notices_about_bases(sources: Sources, against: str, today: Base) -> list[str]:
    notices, reference = [], _bases(sources.get(against))
    for name, source in sources.items():
        if name == against or not reference or not (bases := _bases(source)):
            continue
        if others := ", ".join(_spelling(each, today) for each in sorted(bases - reference)):
            notices.append(
                f"{name} runs on {others} and {against} does not, so a small difference in speed "
                "may come from the bases and not from the hack."
            )
        elif bases != {today.id}:
            notices.append(f"{name} runs on an earlier base, so it is compared with {against}.")
    return notices


def _bases(source: Patched | Lineup | None) -> set[str]:
    trees = source.sources if isinstance(source, Lineup) else [source] if source else []
    return {tree.base.id for tree in trees}


def _spelling(base_id: str, today: Base) -> str:
    return BASE if base_id == today.id else f"{BASE}@{base_id}"
