"""What is known about a lab's hacks taken together: their state, and their order of merit."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from hacklab.common.errors import HacklabError
from hacklab.lab.check.findings import Check
from hacklab.lab.lab import Lab
from hacklab.results.comparison import Comparison
from hacklab.results.outcome import Outcome
from hacklab.results.records import Bench
from hacklab.solvers.shelf import Entry
from hacklab.tracks.rules.rules import rules_named


@dataclass(frozen=True)
class HackState:
    entry: Entry
    diff: str = ""
    check: Check | None = None
    """Of the hack as it is now."""
    comparison: Comparison | None = None
    """From the last finished bench that it was in."""
    edited_since: bool = False


class Overview:
    """Keep one: it remembers what finished benches showed."""

    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._comparisons: dict[int, list[Comparison]] = {}

    def hacks(self) -> list[HackState]:
        """The lab's own first, and with their entries alone, which are soon read."""
        entries = sorted(self._lab.hacks.entries(), key=lambda entry: entry.shipped)
        return [HackState(entry) for entry in entries]

    def completed(self, hacks: Sequence[HackState]) -> list[HackState]:
        benches = [bench for bench in self._lab.benches() if bench.finished]
        return [self._completed(hack.entry, benches) for hack in hacks]

    def _completed(self, entry: Entry, benches: Sequence[Bench]) -> HackState:
        try:
            diff = self._lab.hacks.patched(entry.name).diff.decode(errors="replace")
        except HacklabError:
            return HackState(entry)
        check = None
        with suppress(HacklabError):
            check = self._lab.last_check(entry.name)
        comparison, benched = next(self._compared(entry.name, benches), (None, diff))
        return HackState(entry, diff, check, comparison, edited_since=benched != diff)

    def _compared(self, name: str, benches: Sequence[Bench]) -> Iterator[tuple[Comparison, str]]:
        for bench in benches:
            for record in (solver for solver in bench.solvers if solver.name == name):
                if bench.id not in self._comparisons:
                    self._comparisons[bench.id] = self._lab.outcome(bench.id).comparisons
                found = self._comparisons[bench.id]
                yield from ((each, record.diff) for each in found if each.solver == name)


class Leaderboard(NamedTuple):
    outcome: Outcome
    rules: str
    missing: list[str]
    """The hacks that have not been benched on this suite."""


def leaderboard(lab: Lab, model: Bench, rules: str | None = None) -> Leaderboard:
    """Every solver that was benched on the suite of `model`, ranked as these rules rank."""
    alike = [bench for bench in lab.benches() if bench.suite == model.suite]
    # Solvers are ranked on the runs that all have, so one that was stopped would cut down the rest.
    alike = [bench for bench in alike if bench.finished] or alike
    names = dict.fromkeys(solver.name for bench in alike for solver in bench.solvers)
    outcome = lab.compare(
        *names,
        against=model.against,
        suites=model.settings.get("suites") or [model.suite],
        ranking=rules_named(rules).ranking if rules else None,
    )
    missing = [name for name in lab.hacks.names() if name not in names]
    return Leaderboard(outcome, rules or outcome.conditions.rules, missing)


def request_of(bench: Bench) -> dict[str, object]:
    """The fields of a `Request` like the one that this bench was."""
    solvers = [solver.name for solver in bench.solvers if solver.name != bench.against]
    swept = bench.settings.get("sweep")
    return {**bench.settings, **({} if swept or not solvers else {"solvers": solvers})}
