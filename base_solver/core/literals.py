"""Variables and literals, as numbers that can index a table.

Variables count from 0. Literal 2v is variable v, and 2v + 1 is its negation, so the two differ in
the lowest bit alone.
"""

from ..native import Lit, Var

NONE = -1  # no literal, variable or clause
MOST_VARIABLES = 2**30 - 1

TRUE = 1
FALSE = -1
FREE = 0


def var(lit: Lit) -> Var:
    return lit >> 1


def negated(lit: Lit) -> Lit:
    return lit ^ 1


def is_positive(lit: Lit) -> bool:
    return not lit & 1


def literal(v: Var, positive: bool) -> Lit:
    return 2 * v + (not positive)


def from_dimacs(number: int) -> Lit:
    return literal(abs(number) - 1, number > 0)


def to_dimacs(lit: Lit) -> int:
    return var(lit) + 1 if is_positive(lit) else -var(lit) - 1
