"""Variables come into being in order, when a clause or an assumption first reaches them."""

from ..native import Lit, Var, grow_tables
from .branch import first_score, offer_variable
from .heap import insert
from .literals import MOST_VARIABLES, from_dimacs, var
from .state import State


def admit(s: State, number: int) -> Lit:
    """The literal for a DIMACS number, whose variable exists from now on."""
    if not 0 < abs(number) <= MOST_VARIABLES:
        raise ValueError(f"{number} is not a literal: use 1 to {MOST_VARIABLES}, or the negative")
    if abs(number) > s.variables:
        add_variables(s, abs(number))
    lit = from_dimacs(number)
    if s.eliminated_variables and s.eliminated[var(lit)]:
        raise ValueError(f"variable {abs(number)} has been eliminated: freeze it before solving")
    return lit


def fresh_variable(s: State) -> Var:
    """One of the solver's own, which no model shows. Only if `s.may_add_variables`."""
    s.added_variables += 1
    add_variables(s, s.variables + 1)
    return s.variables - 1


def make_room(s: State, variables: int) -> None:
    if variables > len(s.levels):
        grow_tables(s, variables)


def add_variables(s: State, total: int) -> None:
    make_room(s, total)
    for v in range(s.variables, total):
        s.variables += 1
        s.frozen[v] = not s.preprocessing
        s.scores[v] = first_score(s)
        offer_variable(s, v)
        if s.preprocessing:
            insert(s.candidates, v, 0.0)
