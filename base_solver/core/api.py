"""The functions that Python can call, in DIMACS numbering. ../library.py wraps them."""

from typing import Any

from ..native import byte_view
from .literals import FREE, NONE, from_dimacs, literal, to_dimacs, var
from .model import record_model
from .preprocess import preprocess
from .probe import add_unless_implied
from .proof import flush_proof
from .reader import read_clauses
from .search import SAT, UNSAT, search
from .simplify import should_simplify, simplify
from .state import State
from .trail import backtrack, is_satisfied
from .variables import admit


def new_state(options: dict[str, Any], proof_file: Any, binary_proof: bool) -> State:
    s = State()
    for name, value in options.items():
        setattr(s, name, value)
    s.proof_file = proof_file
    s.proving = proof_file is not None
    s.binary_proof = binary_proof
    s.preprocessing = s.pre
    if not s.pre:
        s.simplified_units = 0  # MiniSat then counts the empty formula as simplified
    return s


def add_text(s: State, text: bytes, position: int) -> int:
    return read_clauses(s, byte_view(text), position)


def reading_progress(s: State) -> tuple[int, bool]:
    """How many clauses `add_text` has read, and whether one more is unfinished."""
    return s.clauses_read, len(s.new_clause) > 0


def add_numbers(s: State, numbers: list[int]) -> None:
    s.new_clause.clear()
    for number in numbers:
        s.new_clause.append(admit(s, number))
    add_unless_implied(s, s.new_clause, False)
    s.new_clause.clear()


def freeze_variable(s: State, number: int) -> None:
    v = var(admit(s, number))
    s.frozen[v] = True


def suggest_phases(s: State, numbers: list[int]) -> None:
    for number in numbers:
        v = var(admit(s, number))
        s.phases[v] = number > 0


def run_preprocessing(s: State) -> bool:
    """False if the clauses are already known to be unsatisfiable."""
    if not s.refuted and should_simplify(s):
        simplify(s)
    if not s.refuted and s.preprocessing:
        preprocess(s)
    flush_proof(s)
    return not s.refuted


def run_search(s: State, assumptions: list[int]) -> int:
    s.assumptions.clear()
    s.failed.clear()
    for number in assumptions:
        s.assumptions.append(admit(s, number))
        s.frozen[var(s.assumptions[-1])] = True
    try:
        answer = UNSAT if s.refuted else search(s)
    except KeyboardInterrupt:
        backtrack(s, 0)
        raise
    if answer == SAT:
        record_model(s)
    backtrack(s, 0)
    flush_proof(s)
    return answer


def model_numbers(s: State, variables: int) -> list[int]:
    return [to_dimacs(literal(v, s.model[literal(v, True)])) for v in range(variables)]


def failed_numbers(s: State) -> list[int]:
    return [to_dimacs(lit) for lit in s.failed]


def remaining_clauses(s: State) -> list[list[int]]:
    """The original clauses as they now are, without what level 0 has settled."""
    return [
        [to_dimacs(lit) for lit in s.arena[ref].lits if s.values[lit] == FREE]
        for ref in s.clauses
        if not s.arena[ref].removed and not is_satisfied(s, s.arena[ref].lits)
    ]


def take_exports(s: State) -> list[int]:
    """Clauses that each end in 0. They are in the proof's file before anyone else sees them."""
    flush_proof(s)
    numbers = [0 if lit == NONE else to_dimacs(lit) for lit in s.exports]
    s.exports.clear()
    return numbers


def set_sharing(s: State, imports: list[int], export_limit: int) -> None:
    s.export_limit = export_limit
    for number in imports:
        s.imports.append(from_dimacs(number) if number else NONE)


def set_deletions(s: State, logged: bool) -> None:
    s.logs_deletions = logged
    s.shares_proof = True


def allow_new_variables(s: State) -> None:
    s.may_add_variables = True


def set_limits(s: State, conflicts: int, propagations: int) -> None:
    s.conflict_limit = conflicts
    s.propagation_limit = propagations


def set_interrupted(s: State, interrupted: bool) -> None:
    s.interrupted = interrupted


def sizes(s: State) -> dict[str, int]:
    return {
        "variables": s.variables - s.added_variables,
        "fixed": s.level_starts[0] if s.level else len(s.trail),
        "eliminated": s.eliminated_variables,
        "clauses": len(s.clauses),
        "learnts": len(s.learnts),
        "literals": s.literals,
        "learnt_limit": int(s.learnt_limit),
    }
