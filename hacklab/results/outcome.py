"""All that a set of runs shows, worked out once for the terminal, the TUI and the reports."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any

from hacklab.common.traits import Traits
from hacklab.common.words import Conclusion
from hacklab.results.analysis.caution import Caution, Concern
from hacklab.results.analysis.comparison import Comparison, compare
from hacklab.results.analysis.conflict_rates import conflict_rates
from hacklab.results.analysis.contradictions import models_in, refute, refute_unproved_sat
from hacklab.results.analysis.grid import Grid
from hacklab.results.analysis.many_solvers import (
    Duel,
    Part,
    VirtualBest,
    duels,
    parts,
    virtual_best,
)
from hacklab.results.analysis.pb_categories import Placing, placings
from hacklab.results.analysis.ranking import Standing, standings
from hacklab.results.analysis.trust import without_false_counters, without_old_bluffs
from hacklab.results.analysis.warnings import Background, cautions
from hacklab.results.records import Bench, Host, Student
from hacklab.results.run import Conditions, Run
from hacklab.results.strict_json import in_bulk, to_text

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
    pooled: bool = False  # Its runs were chosen by solver, and may come from several benches.
    background: Background | None = field(default=None, compare=False)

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

    @property
    def traits(self) -> Traits:
        return self.grid.traits

    @cached_property
    def students(self) -> dict[str, Student]:
        """Those of a class who are among its solvers or its absent ones, by that name."""
        known = {each.solver: each for each in self.bench.students}
        names = [*(solver.name for solver in self.bench.solvers), *self.bench.absent]
        found = {name: known.get(name) or known.get(name.rpartition(":")[0]) for name in names}
        return {name: student for name, student in found.items() if student}

    @cached_property
    def categories(self) -> list[Placing]:
        """Empty unless the track ranks each category apart."""
        return placings(self.grid, self.bench.ranking)

    @cached_property
    def conflict_rates(self) -> dict[str, float]:
        """Conflicts a second by solver, with families weighted as in the speed-up."""
        return conflict_rates(self.grid, self.comparisons)

    @property
    def tuned(self) -> bool:
        """Whether so much was tried on this suite before that a gain wants confirming."""
        return any(warning.kind is Concern.TUNED for warning in self.warnings)

    @property
    def decided(self) -> bool:
        """Whether no comparison is left open, so that --until-decided may stop."""
        conclusions = [each.on_suite.conclusion for each in self.comparisons]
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
            "students": [dict(vars(each)) for each in self.students.values()],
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
        runs = without_old_bluffs(without_false_counters(runs, bench), bench)
        conditions = _newest_conditions(runs)
        traits = bench.traits_of(conditions.track)
        runs = runs if traits.has_models else refute_unproved_sat(runs)
        kept = [run for run in runs if run.key.conditions == conditions]
        mixed = len(kept) < len(runs)
        left_out = [run for run in runs if run.key.conditions != conditions] if mixed else []
        grid = Grid(bench.solvers, kept, conditions, traits)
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
            background=background,
        )


def _newest_conditions(runs: list[Run]) -> Conditions:
    """Of the conditions that the most solvers ran under, the last used."""
    solvers: dict[Conditions, set[str]] = {}
    for conditions, solver in dict.fromkeys(map(_WHO_AND_HOW, reversed(runs))):
        solvers.setdefault(conditions, set()).add(solver)
    return max(solvers, key=lambda conditions: len(solvers[conditions]), default=_NO_RUNS)
