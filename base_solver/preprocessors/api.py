"""The functions that Python can call, in DIMACS numbering. ../rewriting.py wraps them."""

from typing import Any

from ..core.drat import ADD, write_step
from ..core.literals import from_dimacs, literal, negated, to_dimacs
from ..core.numbers import read_numbers
from ..native import byte_view
from .addition import add_variables
from .equivalences import substitute_equivalents
from .formula import Formula, flush_steps, make_room, store
from .resolution import check_resolution
from .units import propagate_units
from .witnesses import repair_model

MOST_CLAUSES_TO_PAIR = 10_000_000


def new_formula() -> Formula:
    return Formula()


def set_proof(f: Formula, proof_file: Any, binary: bool, deletions: bool) -> None:
    f.proof_file = proof_file
    f.proving = proof_file is not None
    f.binary_proof = binary
    f.logs_deletions = deletions


def add_text(f: Formula, text: bytes, position: int) -> int:
    end = read_numbers(byte_view(text), position, f.numbers)
    for number in f.numbers:
        if number:
            make_room(f, abs(number))
            f.new_clause.append(from_dimacs(number))
        else:
            f.clauses_read += 1
            store(f, f.new_clause)
            f.new_clause.clear()
    return end


def reading_progress(f: Formula) -> tuple[int, bool]:
    return f.clauses_read, len(f.new_clause) > 0


def run_prs(f: Formula) -> None:
    propagate_units(f)
    if not f.refuted:
        check_resolution(f)
    if f.live <= MOST_CLAUSES_TO_PAIR:
        substitute_equivalents(f)
    flush_steps(f)


def run_bva(f: Formula, order: int, tie_break: int, seed: int, effort: int) -> None:
    f.queue_order, f.tie_break, f.seed, f.effort = order, tie_break, seed, effort
    if not f.refuted:
        add_variables(f)
    flush_steps(f)


def sizes(f: Formula) -> tuple[int, int, bool]:
    return f.variables, f.live, f.refuted


def clause_text(f: Formula) -> bytes:
    for ref in f.clauses:
        if not f.arena[ref].removed:
            write_step(f.text, ADD, f.arena[ref].lits, False)  # a text step is a DIMACS clause
    return f.text.take()


def extended_model(f: Formula, model: list[int], variables: int) -> list[int]:
    for v in range(f.variables):
        f.in_hand[literal(v, False)] = True
    for number in model:
        if abs(number) <= f.variables:
            lit = from_dimacs(number)
            f.in_hand[lit], f.in_hand[negated(lit)] = True, False
    repair_model(f)
    extended = [to_dimacs(literal(v, f.in_hand[literal(v, True)])) for v in range(variables)]
    for lit in range(2 * f.variables):
        f.in_hand[lit] = False
    return extended
