"""Checks every step of a short DRAT proof in text, without a process or a compiler.

A bench looks only at the steps that a refutation needs. Looking at all of them, on satisfiable
formulas too, shows an unsound hack on far smaller formulas.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from hacklab.check.trial import Clauses

MOST_SHOWN = 12
UNREADABLE = "Its proof holds a line that is no clause."
UNFINISHED = "It answered UNSAT, but the clauses that it learnt lead to no contradiction."

Clause = frozenset[int]


class _Database:
    """What propagation has once made true stays so, whatever is deleted; as in a bench."""

    def __init__(self) -> None:
        self.refuted = False
        self._true: set[int] = set()
        self._having: defaultdict[int, Counter[Clause]] = defaultdict(Counter)

    def add(self, clause: Clause) -> None:
        for literal in clause:
            self._having[literal][clause] += 1
        left = [literal for literal in clause if -literal not in self._true]
        if not left or (len(left) == 1 and self._conflicts(self._true, left)):
            self.refuted = True

    def delete(self, clause: Clause) -> None:
        for literal in clause:
            if self._having[literal][clause] > 1:
                self._having[literal][clause] -= 1
            else:
                self._having[literal].pop(clause, None)

    def allows(self, lemma: Clause) -> bool:
        return self._implies(lemma) or any(
            all(self._implies(lemma | (other - {-pivot})) for other in self._having[-pivot])
            for pivot in lemma
            if -pivot not in self._true
        )

    def _implies(self, clause: Clause) -> bool:
        return self._conflicts(set(self._true), [-literal for literal in clause])

    def _conflicts(self, true: set[int], waiting: list[int]) -> bool:
        """Propagate `waiting` into `true`."""
        while waiting:
            literal = waiting.pop()
            if -literal in true:
                return True
            if literal in true:
                continue
            true.add(literal)
            for clause in self._having[-literal]:
                if true.isdisjoint(clause):
                    left = [other for other in clause if -other not in true]
                    if not left:
                        return True
                    if len(left) == 1:
                        waiting += left
        return False


def proof_fault(clauses: Clauses, steps: Iterable[bytes], refutes: bool) -> str | None:
    """What is wrong with the proof, if anything. With `refutes` it has to reach a conflict."""
    database = _Database()
    for clause in clauses:
        database.add(frozenset(clause))
    for step in steps:
        if database.refuted:
            break
        try:
            *literals, end = map(int, step.removeprefix(b"d").split())
        except ValueError:
            return UNREADABLE
        if end != 0:
            return UNREADABLE
        if step.startswith(b"d"):
            database.delete(frozenset(literals))
        elif database.allows(frozenset(literals)):
            database.add(frozenset(literals))
        else:
            return underived(literals)
    return UNFINISHED if refutes and not database.refuted else None


def underived(clause: Sequence[int]) -> str:
    if not clause:
        return UNFINISHED
    words = [f"¬{-literal}" if literal < 0 else str(literal) for literal in clause]
    if len(words) > MOST_SHOWN:
        words[MOST_SHOWN:] = [f"{len(words) - MOST_SHOWN} more"]
    shown = " ∨ ".join(words)
    return f"It learnt the clause ({shown}), which the checker cannot derive from the formula."
