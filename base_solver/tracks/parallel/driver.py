"""The portfolio's course, after PL-PRS-BVA-KISSAT (Saoudi, Lejemble, Baarir and Sopena, 2024).

PRS runs first. Then the first members search, while BVA tries its configurations on the other
cores. The later members get the formula with the fewest clauses, and the first answer ends all.
"""

from __future__ import annotations

import os
import sys
from time import monotonic

from ... import rewriting
from ...cli import report
from ...cli.flags import BadUsage
from ...loading import load
from ...rewriting import BVA_EFFORT, Formula
from ..sat import SatDriver
from . import work
from .board import Board
from .common_proof import CommonProof
from .members import OWN_TREE, Family, Member, read_families
from .memory import one_too_many
from .processes import ENDING_SIGNALS, OUT_OF_MEMORY, Child, Children

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The strongest first, for machines with no room for all.
STRONGEST = ("D-M", "D-3H", "D-L", "D-R", "R-M", "I-M")
CONFIGURATIONS = (*STRONGEST, *(name for name in rewriting.CONFIGURATIONS if name not in STRONGEST))
LATER_SHARE = 12 / 32
MANY_CLAUSES = 10_000_000  # above it, only the first configuration runs
# Two cores have none to spare. BVA then waits, does less, and must earn the last member's seat.
PATIENCE_SECONDS = 5.0
BRIEF_EFFORT = BVA_EFFORT // 20
WORTH_A_SEAT = 0.8  # of the clauses, at most, are left
LOOK_SECONDS = 0.02


def later_seats(cores: int, clauses: int) -> int:
    """How many cores run a configuration of BVA before they search."""
    return min(int(cores * LATER_SHARE), 1 if clauses > MANY_CLAUSES else len(CONFIGURATIONS))


class ParallelDriver(SatDriver):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.cores: int = self.settings["cores"] or _usable_cores()
        self.board, self.children = Board(self.cores), Children()
        self.log = CommonProof(self.proof) if self.proof else None
        self.searching: dict[Child, Member] = {}
        self.winner: Member | None = None
        self.lost: list[Child] = []
        self.model: list[int] | None = None
        self.smallest: tuple[int, bytes, bytes] | None = None
        self.added_for = 0  # members that search the formula with added variables

    def run(self, file: str) -> None:
        members = self._members()
        self.formula = self._prepare(file)
        self.text = self.formula.text()
        try:
            if not self.formula.refuted:
                self._race(members)
        finally:
            self.children.end(self.children.running)
        if self.log:
            self.log.finish()
        if self.model is not None:
            self.model = self.formula.extend_model(self.model)
        if self.winner or self.formula.refuted:
            self.answer = self.model is not None

    def counters(self) -> dict[str, float]:
        """The search counters are summed over all members, as of their latest rounds."""
        return self.board.totals() | {
            "cores": self.cores,
            "winner": self.winner.seat + 1 if self.winner else 0,
            "lost_members": len(self.lost),
            "bva_members": self.added_for,
        }

    def usage_of_children(self) -> tuple[float, int]:
        return self.children.cpu, self.children.memory

    def _members(self) -> list[Member]:
        for flag in ("dimacs", "explain"):
            if self.settings[flag]:
                raise BadUsage(f"-{flag} is for one solver. Leave out -track=parallel.")
        path = self.settings["members"]
        families = read_families(path) if path else [Family("base", OWN_TREE, dict(self.options))]
        members = [Member(seat, families) for seat in range(self.cores)]
        if any(member.walks for member in members):
            load(
                "local_search", self.interpreted, self.settings["checked"]
            )  # so that it is built once
        return members

    def _prepare(self, file: str) -> Formula:
        log: Any = self.log
        formula = Formula(interpreted=self.interpreted, checked=self.settings["checked"])
        formula.log_to(log, self.settings["binary-proof"], deletions=False)
        report.warn(formula.read(sys.stdin.buffer if file == "-" else file))
        self._say(f"read: {formula.clause_count} clauses")
        if self.options["prs"]:
            formula.prs()
            self._say(f"after PRS: {formula.clause_count} clauses")
        return formula

    def _race(self, members: list[Member]) -> None:
        adds = self.options["bva"] and self.cores > 1
        first = self.cores - (later_seats(self.cores, self.formula.clause_count) if adds else 0)
        later = members[first:]
        for member in members[:first]:
            self._start(member, self.text)
        self._start_bva(len(later), BVA_EFFORT)
        patience = monotonic() + PATIENCE_SECONDS if adds and not later else None
        while self.children.running and not self.winner:
            self._attend()
            if patience and monotonic() > patience:
                patience = None
                self._start_bva(1, BRIEF_EFFORT)
            is_adding = len(self.children.running) > len(self.searching)
            if (later or self.smallest) and not is_adding and not self.winner:
                self._start_later(later or self._vacate(members[-1]))
                later, self.smallest = [], None
        if not self.winner:
            self._give_up()

    def _attend(self) -> None:
        """Wait a moment, and deal with a child that ends or has to."""
        child = self.children.wait(LOOK_SECONDS)
        limit = self.settings["mem-lim"] << 20
        if not child and (child := one_too_many(self.children.running, limit)):
            self.children.end([child])
            child.status = OUT_OF_MEMORY
        if not child:
            return
        member = self.searching.pop(child, None)
        if child.status:
            report.comment(f"{child.label} {child.fate}")
            self.lost += [child] if member else []
        elif member:
            self.winner, self.model = member, child.value
            report.comment(f"winner: {member.label}")
        else:
            result = child.value
            self._say(f"{child.label}: {result[0]} clauses")
            if result[0] < (self.smallest[0] if self.smallest else self.formula.clause_count):
                self.smallest = result

    def _start(self, member: Member, text: bytes) -> None:
        child = self.children.start(
            member.label, lambda: work.search(member, text, self.board, self.log, self.settings)
        )
        self.searching[child] = member

    def _start_bva(self, count: int, effort: int) -> None:
        binary_proof = self.settings["binary-proof"] if self.log else None
        for name in CONFIGURATIONS[:count]:
            arguments = self.formula, name, effort, binary_proof
            self.children.start(f"BVA {name}", lambda: work.add_variables(*arguments))  # noqa: B023

    def _start_later(self, later: list[Member]) -> None:
        """Only one result is ever used, so that no new variable has two definitions."""
        text = self.text
        if later and self.smallest:
            clauses, text, steps = self.smallest
            self._say(f"after BVA: {clauses} clauses")
            self.added_for = len(later)
            if self.log:
                self.log.write(steps)
        for member in later:
            self._start(member, text)

    def _vacate(self, member: Member) -> list[Member]:
        """The member, ended, if it had better start again on BVA's formula."""
        if not self.smallest or self.smallest[0] > WORTH_A_SEAT * self.formula.clause_count:
            return []
        self.children.end([child for child, one in self.searching.items() if one is member])
        self.searching = {child: one for child, one in self.searching.items() if one is not member}
        return [member]

    def _give_up(self) -> None:
        if any(child.status == OUT_OF_MEMORY for child in self.lost):
            raise MemoryError
        if any(-child.status not in ENDING_SIGNALS for child in self.lost):
            raise RuntimeError("every member has failed")

    def model_and_declared(self) -> tuple[list[int], int]:
        return self.model or [], self.formula.declared_variables

    def _say(self, text: str) -> None:
        if self.verbosity:
            report.comment(text)


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
