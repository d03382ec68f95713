"""What is known about a lab's hacks taken together: the state of each, and its last result."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from hacklab.check.findings import Check
from hacklab.common.errors import HacklabError
from hacklab.hacks.collection import Entry
from hacklab.lab.lab import Lab
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.records import Bench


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


def request_of(bench: Bench) -> dict[str, object]:
    """The fields of a `Request` like the one that this bench was."""
    solvers = [solver.name for solver in bench.solvers if solver.name != bench.against]
    swept = bench.settings.get("sweep")
    return {**bench.settings, **({} if swept or not solvers else {"solvers": solvers})}
