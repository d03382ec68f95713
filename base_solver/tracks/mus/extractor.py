"""Deletion: leave out one group at a time, and keep it if the rest is satisfiable."""

from __future__ import annotations

from .oracle import Oracle

COUNTERS = ("sat_calls", "unsat_calls", "refined_groups", "rotated_groups", "rebuilds")
SMALLEST_REBUILD = 500  # dropped groups; for fewer, a new solver costs more than it saves
TRIM_SHARE = 0.1  # trimming goes on while a round drops this share of the groups


class Extractor:
    """Once `refute` has succeeded, the kept and open groups are unsatisfiable after every step."""

    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle
        self.necessary: list[int] = []
        self.counters = dict.fromkeys(COUNTERS, 0)
        self.use_hints = True

    def refute(self) -> bool:
        """False if the formula is satisfiable; the oracle's solver then has a model."""
        if self._solve([]):
            return False
        self._refine(set(self.oracle.solver.failed()))
        return True

    def minimize(self) -> list[int]:
        self._trim()
        while self.oracle.open:
            self._rebuild_if_due()
            self._test(self.oracle.open.pop())
        return sorted(self.necessary)

    def _trim(self) -> None:
        """Refute the core again: a second refutation often uses less of it."""
        before = len(self.oracle.names) - 1
        while 0 < len(self.oracle.open) < (1 - TRIM_SHARE) * before:
            before = len(self.oracle.open)
            self._rebuild_if_due()
            self.refute()

    def _test(self, selector: int) -> None:
        """Any model of the rest falsifies the group, so assuming that narrows the search for free.

        But a refutation that uses these hints shows only that this one group is redundant. The
        next call then goes without them, in the hope of dropping many groups at once.
        """
        oracle = self.oracle
        hints = oracle.negation(selector) if self.use_hints else []
        self.use_hints = True
        if self._solve([-selector, *hints]):
            kept = oracle.keep_and_rotate(selector)
            self.necessary += map(oracle.name, kept)
            self.counters["rotated_groups"] += len(kept) - 1
            return
        used = set(oracle.solver.failed())
        oracle.drop([selector])
        if used.isdisjoint(hints):
            self._refine(used)
        else:
            self.use_hints = False

    def _refine(self, used: set[int]) -> None:
        """Clause-set refinement: what a refutation did not use can all go."""
        self.counters["refined_groups"] += self.oracle.narrow(used)

    def _rebuild_if_due(self) -> None:
        """A model costs time for every variable, so start afresh once half the clauses are gone."""
        if self.oracle.dropped >= max(SMALLEST_REBUILD, self.oracle.clauses // 2):
            self.oracle = self.oracle.rebuilt()
            self.counters["rebuilds"] += 1

    def _solve(self, extra: list[int]) -> bool:
        satisfiable = self.oracle.solve(extra)
        self.counters["sat_calls" if satisfiable else "unsat_calls"] += 1
        return satisfiable
