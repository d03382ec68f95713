"""The base's preprocessors on their own: a reduced file, or a contest of BVA's configurations."""

from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from base_solver.rewriting import CONFIGURATIONS, Formula
from hacklab.common.atomic import replacing, write_bytes
from hacklab.common.errors import InputError, unknown_name
from hacklab.common.outputs import refuse_to_overwrite
from hacklab.lab.solving import warn_about
from hacklab.results.display.tables import Cell, Table
from hacklab.suites.cache import copy_of_file
from hacklab.suites.instance import Instance


@dataclass(frozen=True)
class Reduction:
    """Variables and clauses, before and after."""

    before: tuple[int, int]
    after: tuple[int, int]
    text: bytes


@dataclass(frozen=True)
class Contest:
    """For each instance, the clauses that each configuration of BVA leaves."""

    clauses: dict[str, dict[str, int]]

    def beats(self, winner: str, loser: str) -> int:
        return sum(left[winner] < left[loser] for left in self.clauses.values())

    def missed(self, configuration: str) -> int:
        return sum(left[configuration] > min(left.values()) for left in self.clauses.values())

    def sole_best(self, configuration: str) -> int:
        return sum(
            sum(count <= left[configuration] for count in left.values()) == 1
            for left in self.clauses.values()
        )

    def table(self) -> Table:
        """A cell counts the instances on which its column reduced more than its row."""
        rows = [
            _row(row, [*(self.beats(column, row) for column in CONFIGURATIONS), self.missed(row)])
            for row in CONFIGURATIONS
        ]
        last = [*_row("sole best", map(self.sole_best, CONFIGURATIONS)), Cell("")]
        return Table(["", *CONFIGURATIONS, "missed"], [*rows, last])

    def to_json(self) -> dict[str, object]:
        beats = {a: {b: self.beats(a, b) for b in CONFIGURATIONS} for a in CONFIGURATIONS}
        return {"clauses": self.clauses, "beats": beats}


def _row(title: str, counts: Iterable[int]) -> list[Cell]:
    return [Cell(title), *(Cell(str(count), count) for count in counts)]


def reduce_file(
    file: Path, out: Path | None, proof: Path | None, prs: bool, bva: str | None, seed: int
) -> Reduction:
    """`bva` is a configuration, or None for no variable addition."""
    if bva and bva.upper() not in CONFIGURATIONS:
        raise unknown_name("configuration of BVA", bva, CONFIGURATIONS)
    copy = copy_of_file(file)
    _require_cnf(copy.format, file)
    warn_about(str(file), copy.warnings)
    if out and proof and out.resolve() == proof.resolve():
        raise InputError("the formula and the proof need a file each.", "Name two files.", out)
    formula = Formula()
    formula.read(copy.path)
    with ExitStack() as held:
        if proof:
            refuse_to_overwrite(proof, file)
            formula.log_to(held.enter_context(held.enter_context(replacing(proof)).open("wb")))
        _rewrite(formula, prs, bva, seed)
        text = formula.text()
        # The same command may be repeated, though its output is itself an instance.
        if out and not (out.is_file() and out.read_bytes() == text):
            refuse_to_overwrite(out, file)
            write_bytes(out, text)
    return Reduction(
        (copy.variables, copy.clauses), (formula.variables, formula.clause_count), text
    )


def contest(instances: Iterable[Instance], prs: bool, seed: int) -> Contest:
    clauses: dict[str, dict[str, int]] = {}
    for instance in instances:
        _require_cnf(instance.format, instance.name)
        for configuration in CONFIGURATIONS:
            formula = Formula()
            formula.read(instance.path)
            _rewrite(formula, prs, configuration, seed)
            clauses.setdefault(instance.name, {})[configuration] = formula.clause_count
    return Contest(clauses)


def _rewrite(formula: Formula, prs: bool, bva: str | None, seed: int) -> None:
    if prs:
        formula.prs()
    if bva:
        formula.bva(bva.upper(), seed)


def _require_cnf(file_format: str, name: Path | str) -> None:
    if file_format != "cnf":
        raise InputError(f"this is {file_format.upper()}.", "Only CNF can be preprocessed.", name)
