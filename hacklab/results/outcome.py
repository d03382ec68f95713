"""All that a set of runs shows, worked out once for the terminal, the TUI and the reports."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any

from hacklab.common.words import Conclusion
from hacklab.results.categories import Placing, placings
from hacklab.results.claims import models_in, refute
from hacklab.results.comparison import Comparison, compare
from hacklab.results.documents import in_bulk, to_text
from hacklab.results.field import Duel, Part, VirtualBest, duels, parts, virtual_best
from hacklab.results.grid import Grid
from hacklab.results.ranking import Standing, standings
from hacklab.results.records import Bench, Host
from hacklab.results.run import Conditions, Run
from hacklab.results.warnings import Background, Caution, cautions

_NO_RUNS = Conditions(track="", rules="", timeout=1.0, memory_mb=None)
_WHO_AND_HOW = attrgetter("key.conditions", "key.solver_id")


@dataclass(frozen=True, repr=False)
class Outcome:
    bench: Bench
    summary: list[Standing]
    comparisons: list[Comparison]
    virtual_best: VirtualBest | None
    duels: list[Duel]
    parts: list[Part]
    warnings: list[Caution]
    hosts: list[Host]
    reused: int  # How many of the runs an earlier bench made.
    grid: Grid = field(compare=False)

    @property
    def runs(self) -> list[Run]:
        return self.grid.runs

    @cached_property
    def distinct_runs(self) -> list[Run]:
        """Each run once: one solver under several names has its runs under each."""
        if len({solver.id for solver in self.bench.solvers}) == len(self.bench.solvers):
            return self.runs
        return list({run.key: run for run in self.runs}.values())

    @property
    def conditions(self) -> Conditions:
        return self.grid.conditions

    @cached_property
    def categories(self) -> list[Placing]:
        """Empty unless the track ranks each category apart."""
        return placings(self.grid, self.bench.ranking)

    @property
    def decided(self) -> bool:
        """Whether no comparison is left open, so that --until-decided may stop."""
        conclusions = [each.conclusion for each in self.comparisons]
        return bool(conclusions) and Conclusion.INCONCLUSIVE not in conclusions

    @property
    def any_wrong(self) -> bool:
        return any(line.wrong for line in self.summary)

    def to_json(self) -> dict[str, Any]:
        with in_bulk():
            runs = [run.to_json() for run in self.runs]
        return {
            "version": 1,
            "runs": runs,
            "summary": [dict(vars(line)) for line in self.summary],
            "comparisons": [each.to_json() for each in self.comparisons],
            "categories": [dict(vars(placing)) for placing in self.categories],
            "virtual_best": self.virtual_best and dict(vars(self.virtual_best)),
            "duels": [dict(vars(duel)) for duel in self.duels],
            "parts": [dict(vars(part)) for part in self.parts],
            "warnings": [dict(vars(warning)) for warning in self.warnings],
            "absent": [{"solver": name, "reason": why} for name, why in self.bench.absent.items()],
            "command": self.bench.command,
            "conditions": self.conditions._asdict() if self.runs else None,
            "ranking": self.bench.ranking,
            "method": "betting" if self.bench.order else "sign-flip",
            "hosts": [dict(vars(host)) for host in self.hosts],
            "reused": self.reused,
            "finished": self.bench.finished,
        }

    def json_text(self) -> str:
        """`to_json` as one strict document, several times sooner than `json.dumps` makes it."""
        with in_bulk():
            return to_text(self.to_json())

    def __repr__(self) -> str:
        found = ", ".join(f"{each.solver} {each.conclusion}" for each in self.comparisons)
        return f"<Outcome of {len(self.runs)} runs{': ' if found else ''}{found}>"


def analyse(bench: Bench, runs: Iterable[Run], background: Background | None = None) -> Outcome:
    """What these runs show about the bench's solvers. Only runs under like conditions count."""
    background = background or Background()
    with in_bulk():
        runs = sorted(runs, key=attrgetter("id"))
        ids = {solver.id for solver in bench.solvers}
        runs = [run for run in refute(runs, models_in(runs)) if run.key.solver_id in ids]
        conditions = _newest_conditions(runs)
        kept = [run for run in runs if run.key.conditions == conditions]
        mixed = len(kept) < len(runs)
        left_out = [run for run in runs if run.key.conditions != conditions] if mixed else []
        grid = Grid(bench.solvers, kept, conditions)
        comparisons = compare(grid, bench)
        used = {run.key.host for run in kept}
        known = {host.id: host for host in background.hosts}
        return Outcome(
            bench=bench,
            summary=standings(grid, bench.ranking),
            comparisons=comparisons,
            virtual_best=virtual_best(grid, bench.against),
            duels=duels(grid),
            parts=parts(grid),
            warnings=cautions(grid, bench, comparisons, background, left_out),
            hosts=[known.get(host, Host(host)) for host in sorted(used)],
            reused=len({run.id for run in grid.runs} & background.reused),
            grid=grid,
        )


def _newest_conditions(runs: list[Run]) -> Conditions:
    """Of the conditions that the most solvers ran under, the last used."""
    solvers: dict[Conditions, set[str]] = {}
    for conditions, solver in dict.fromkeys(map(_WHO_AND_HOW, reversed(runs))):
        solvers.setdefault(conditions, set()).add(solver)
    return max(solvers, key=lambda conditions: len(solvers[conditions]), default=_NO_RUNS)
