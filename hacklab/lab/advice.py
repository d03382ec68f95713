"""What a student can do after a bench: each step with its command, its purpose and its time."""

import re
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace

from hacklab.common.words import Conclusion, Verdict
from hacklab.hacks.spelling import BASE
from hacklab.lab.bench.plan import SCRAMBLES, TIMEOUT
from hacklab.lab.context import Context
from hacklab.lab.request import MOST_SECONDS, MOST_SEEDS, Request
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.display.numbers import duration, one_line
from hacklab.results.outcome import Outcome
from hacklab.running.cores import usable_cores
from hacklab.suites.catalog import list_suites
from hacklab.suites.suite import DEFAULT_SUITE
from hacklab.tracks.track import track_named

REAL_SUITE = "real"
DEARER = 1.1  # From this cost per conflict on, a profile is worth the wait.
LONGER = 4  # Times the limit, when most runs were not solved.
# Rough seconds for the commands whose time does not follow from the bench.
REPORT_SECONDS, BUILD_SECONDS, CHECK_SECONDS, PROFILE_SECONDS = 5, 20, 60, 60


@dataclass(frozen=True)
class NextStep:
    command: str
    purpose: str
    seconds: float
    at_most: bool = False
    """The time is that of a bench in which every run reaches the limit."""

    @property
    def note(self) -> str:
        return f"{self.purpose}, {'up to' if self.at_most else 'about'} {duration(self.seconds)}"


def next_steps(context: Context, outcome: Outcome) -> list[NextStep]:
    """The most useful first."""
    if not outcome.runs:
        return []
    advisor = _Advisor(context, outcome)
    checks = [step for each in outcome.comparisons for step in advisor.check(each)]
    if len(outcome.comparisons) != 1:
        # A teacher marks a class once, and does not look for the students' bugs.
        more = [] if outcome.bench.students else [*checks[:1], *advisor.settle(outcome.comparisons)]
        return [*more, advisor.report()]
    (comparison,) = outcome.comparisons
    if checks or comparison.speedup is None:
        return checks or [advisor.report()]
    steps = [*advisor.bench(comparison), *advisor.look_inside(comparison)]
    return [*steps, advisor.export(comparison) or advisor.report()]


class _Advisor:
    def __init__(self, context: Context, outcome: Outcome) -> None:
        self.context, self.outcome = context, outcome
        self.track = track_named(outcome.conditions.track)
        self.hacks = {each.name for each in outcome.bench.solvers if each.size is not None}
        self.stored = Request(**outcome.bench.settings)
        self.slots = self.stored.jobs or max(1, usable_cores() // outcome.conditions.cores)

    def report(self) -> NextStep:
        bench = self.outcome.bench
        names = [each.solver for each in self.outcome.comparisons]
        which = [*names, *self._against()] if self.outcome.pooled else ["--bench", str(bench.id)]
        command = _command("report", *which, "--out", "report.html")
        return NextStep(command, "plots and tables", REPORT_SECONDS)

    def check(self, comparison: Comparison) -> Iterator[NextStep]:
        grid, name = self.outcome.grid, comparison.solver
        failed = grid.having(Verdict.WRONG) | grid.having(Verdict.CRASH)
        if name in self.hacks and failed[grid.row[name]].any():
            command = _command("check", name, *self._track())
            yield NextStep(command, "find the faulty line", CHECK_SECONDS)

    def bench(self, comparison: Comparison) -> Iterator[NextStep]:
        on_suite, asked, outcome = comparison.on_suite, self._request(comparison), self.outcome
        if on_suite.too_short:
            is_smoke = outcome.bench.suite.startswith(self.track.smoke_suite)
            harder = self.track.default_suite if is_smoke else self._largest_suite()
            yield from self._on_suite(asked, harder, "longer runs")
        elif on_suite.too_hard:
            timeout = min(outcome.conditions.timeout * LONGER, MOST_SECONDS)
            command = replace(asked, timeout=timeout).command_line
            yield NextStep(command, "a longer limit", self._seconds() * LONGER, at_most=True)
        elif on_suite.scrambles_needed:
            yield from self.settle([comparison])
        elif on_suite.conclusion is Conclusion.FASTER:
            twin = f"{outcome.bench.suite}-twin"
            unused = [*self._on_suite(asked, twin, "try new instances", self._seconds())]
            real = [*self._on_suite(asked, REAL_SUITE, "try real instances")]
            is_real_first = self.track.is_main and not outcome.tuned
            yield from (real if is_real_first else unused)[:1]
        elif on_suite.conclusion is not Conclusion.SAME and outcome.bench.suite == DEFAULT_SUITE:
            # A technique that invests now and gains later may need longer runs to pay.
            yield from self._on_suite(asked, REAL_SUITE, "try real instances")

    def settle(self, comparisons: Sequence[Comparison]) -> Iterator[NextStep]:
        """More scrambles for those that are inconclusive, if that would probably be enough."""
        unsettled = [each for each in comparisons if each.on_suite.scrambles_needed]
        if not unsettled:
            return
        asked, first = self._request(*unsettled), unsettled[0]
        scrambles = max(each.on_suite.scrambles_needed or 0 for each in unsettled)
        # A new seed, since adding runs until a result looks good flatters a placebo too.
        seed = ((self.stored.seed or 0) + 1) % MOST_SEEDS
        command = replace(asked, scrambles=scrambles, seed=seed).command_line
        runs = (len(unsettled) + 1) * first.instances * scrambles
        yield NextStep(
            command, "settle it", self._seconds() * runs / len(self.outcome.distinct_runs)
        )

    def look_inside(self, comparison: Comparison) -> Iterator[NextStep]:
        """Profiles and traces are of this lab's own base, and of one search at a time."""
        name, explanation = comparison.solver, comparison.explanation
        is_ours = name in self.hacks and comparison.against in {*self.hacks, BASE}
        if self.context.settings.base or self.track.traits.many_cores:
            return
        if not (explanation and is_ours):
            return
        suites = [word for suite in self._request().suites for word in ("--suite", suite)]
        options = [*self._against(), *suites, *self._track()]
        cost = explanation.cost_per_conflict
        if cost and cost >= DEARER and not comparison.on_suite.too_short:
            command = _command("profile", name, *options)
            yield NextStep(command, "why conflicts cost more", PROFILE_SECONDS)
        is_slower = comparison.on_suite.conclusion is Conclusion.SLOWER
        extremes = explanation.losses if is_slower else explanation.gains
        if extremes and not (explanation.same_search or self.stored.secret_seed):
            instance = extremes[0].name
            command = _command("trace", name, instance, *options)
            runs = [run.time for run in self.outcome.runs if run.instance == instance]
            purpose = f"its largest {'loss' if is_slower else 'gain'}"
            yield NextStep(command, purpose, BUILD_SECONDS + 2 * sum(runs) / len(runs))

    def export(self, comparison: Comparison) -> NextStep | None:
        name = comparison.solver
        if name not in self.hacks or comparison.on_suite.conclusion is not Conclusion.FASTER:
            return None
        folder = re.sub(r"[^\w+-]+", "-", name).strip("-")
        return NextStep(_command("export", name, "--out", f"{folder}/"), "hand in", CHECK_SECONDS)

    def _track(self) -> list[str]:
        return [] if self.track.is_main else ["--track", self.track.name]

    def _against(self) -> list[str]:
        against = self.outcome.bench.against
        return [] if against == BASE else ["--against", against]

    def _request(self, *comparisons: Comparison) -> Request:
        """The bench again, without what hacklab.yaml says anyway."""
        stored, usual = self.stored, self.context.settings.bench
        same = [
            f.name for f in fields(Request) if getattr(stored, f.name) == getattr(usual, f.name)
        ]
        plain = replace(stored, **{name: getattr(Request(), name) for name in same})
        solvers, named = [each.solver for each in comparisons], self.outcome.bench.against
        against = None if named == (usual.against or BASE) else named
        return replace(plain, solvers=solvers, against=against, sweep={}, fresh=False)

    def _largest_suite(self) -> str:
        """Only a track that shares the main track's suites can run the real instances."""
        shares = self.track.default_suite == DEFAULT_SUITE
        was_default = self.outcome.bench.suite == self.track.default_suite
        return REAL_SUITE if shares and was_default else self.track.default_suite

    def _on_suite(
        self, asked: Request, suite: str, purpose: str, seconds: float | None = None
    ) -> Iterator[NextStep]:
        """Nothing if there is no such suite. It is never loaded, since that may download it."""
        listing = next(
            (each for each in list_suites(self.context.root) if each.name == suite), None
        )
        if listing is None or suite == self.outcome.bench.suite:
            return
        asked = replace(asked, suites=[suite], timeout=asked.timeout if seconds else None)
        filled = asked.over(self.context.settings.bench)
        given = (filled.scrambles, listing.scrambles, SCRAMBLES)
        scrambles = max(1, next(each for each in given if each is not None))
        limit = filled.timeout or listing.timeout or TIMEOUT
        longest = 2 * listing.instances * scrambles * limit / self.slots
        purpose += " (a download)" * listing.downloads
        yield NextStep(asked.command_line, purpose, seconds or longest, at_most=not seconds)

    def _seconds(self) -> float:
        """How long this bench takes when nothing is stored."""
        return sum(run.wall + run.check_time for run in self.outcome.distinct_runs) / self.slots


def _command(*words: str) -> str:
    return one_line(shlex.join(["hacklab", *words]))
