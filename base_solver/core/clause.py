"""A clause, and the small records that refer to one."""

from typing import NamedTuple

from ..native import Lit, Ref, Stored, Var, f32, i32, u31


class Clause(Stored):
    """Also has `lits`, two or more, of which the first two are watched; and `removed`.

    A new field is one line here, and starts as zero.
    """

    learnt: bool
    activity: f32

    queued: bool  # preprocessing's mark for clauses that wait for subsumption


class Watch(NamedTuple):
    ref: u31
    binary: bool  # then the blocker is the whole rest of the clause
    blocker: Lit  # another literal of the clause: while it is true, the clause need not be read


class Visit(NamedTuple):
    variable: Var
    position: i32  # how far minimisation has read the variable's reason


class Occurrence(NamedTuple):
    ref: Ref
    fingerprint: i32  # a bit for each variable, modulo 31, that the clause has or once had
