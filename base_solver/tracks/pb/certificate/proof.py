"""The lines of a VeriPB proof. Each constraint that a line adds gets the next id."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TextIO

from ..linear import Terms
from ..problem import Model

Id = int
Multiples = list[tuple[int, Id]]  # a sum of constraints, each with its factor


class Spellings(dict[str, str]):
    """From a literal as DIMACS writes it, `-3`, to the proof's spelling, such as `~x7`."""

    def __init__(self, names: list[str]) -> None:
        self.names = names
        self.prefix = "y"  # of the encodings' variables
        while any(name.startswith(self.prefix) for name in names):
            self.prefix += "_"

    def __missing__(self, literal: str) -> str:
        v = abs(int(literal))
        name = self.names[v - 1] if v <= len(self.names) else f"{self.prefix}{v}"
        self[literal] = f"~{name}" if literal[0] == "-" else name
        return self[literal]


class Proof:
    def __init__(self, file: TextIO, names: list[str], inputs: int) -> None:
        """`names` are those of the file's variables, and `inputs` counts its inequalities."""
        self.file, self.last_id = file, inputs
        self.spellings = Spellings(names)
        self.lemmas: dict[frozenset[str], Id] = {}
        file.write(f"pseudo-Boolean proof version 2.0\nf {inputs}\n")

    def add(self, line: str) -> Id:
        self.file.write(f"{line}\n")
        self.last_id += 1
        return self.last_id

    def delete(self, ids: list[Id]) -> None:
        if ids:
            self.file.write(f"del id {' '.join(map(str, ids))}\n")

    def name(self, literal: int) -> str:
        return self.spellings[str(literal)]

    def clause(self, literals: Iterable[int]) -> Id:
        """One that follows by unit propagation."""
        return self._rup(map(str, dict.fromkeys(literals)))

    def sum(self, multiples: Multiples, divisor: int = 1) -> Id:
        """Division rounds all coefficients up, and the right side too."""
        first, *others = (f"{each} {n} *" if n > 1 else f"{each}" for n, each in multiples)
        division = f" {divisor} d" if divisor > 1 else ""
        return self.add(f"pol {first}{''.join(f' {other} +' for other in others)}{division}")

    def constant(self, literal: int) -> Id:
        """Makes a literal true whose variable is new."""
        return self.add(f"red 1 {self.name(literal)} >= 1 ; {self._making_true(literal)}")

    def define(self, new: int, terms: Terms, least: int) -> tuple[Id, Id]:
        """Makes `new` mean `terms >= least`: one constraint if it is true, one if it is false."""
        weights: Counter[int] = Counter()
        for weight, literal in terms:
            weights[literal] += weight
        missing = weights.total() - least + 1  # so much weight is false if `new` is
        if_true = self._unless(-new, [(w, literal) for literal, w in weights.items()], least)
        if_false = self._unless(new, [(w, -literal) for literal, w in weights.items()], missing)
        return if_true, if_false

    def solution(self, model: Model, improve: bool) -> Id:
        """With `improve`, this adds the constraint that the objective is less than the model's."""
        literals = " ".join(map(self.name, model[: len(self.spellings.names)]))
        self.file.write(f"{'soli' if improve else 'sol'} {literals}\n")
        self.last_id += improve
        return self.last_id

    def translate(self, drat: str) -> None:
        """A solver's own steps. Propagation on inequalities covers that on clauses."""
        deleted = []
        for line in drat.splitlines():
            literals = line.split()[:-1]
            if literals[:1] != ["d"]:
                self.lemmas[frozenset(literals)] = self._rup(literals)
            # Only lemmas go: a later solver starts from the encodings' clauses again.
            elif len(literals) > 2 and (lemma := self.lemmas.pop(frozenset(literals[1:]), None)):
                deleted.append(lemma)
        self.delete(deleted)

    def conclude(self, conclusion: str) -> None:
        self.file.write(f"output NONE\nconclusion {conclusion}\nend pseudo-Boolean proof\n")

    def _rup(self, literals: Iterable[str]) -> Id:
        terms = " 1 ".join(map(self.spellings.__getitem__, literals))
        return self.add(f"rup 1 {terms} >= 1 ;" if terms else "rup >= 1 ;")

    def _unless(self, excuse: int, terms: Terms, degree: int) -> Id:
        """`terms >= degree`, unless `excuse` is true. Making it true repairs any solution."""
        spelt = " ".join(f"{weight} {self.name(literal)}" for weight, literal in terms)
        left = f"{max(degree, 1)} {self.name(excuse)} {spelt}"
        return self.add(f"red {left} >= {degree} ; {self._making_true(excuse)}")

    def _making_true(self, literal: int) -> str:
        return f"{self.name(abs(literal))} -> {int(literal > 0)}"
