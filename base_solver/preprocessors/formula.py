"""A formula with occurrence lists. Every change goes through here, and so reaches the proof."""

from typing import Any, NamedTuple

from ..core.drat import ADD, DELETE, write_step
from ..core.heap import Heap
from ..core.literals import NONE, negated
from ..core.sorting import Ranked, sort_literals
from ..native import (
    Arena,
    Lit,
    Lits,
    Output,
    PerLit,
    PerVar,
    Ref,
    Root,
    Span,
    Stored,
    Var,
    Vec,
    each,
    grow_tables,
    i32,
)


class Clause(Stored):
    """Its literals are sorted and distinct."""


class Match(NamedTuple):
    """Clause `ref` is the clause of `row` with `lit` in place of the literal being factored."""

    row: i32
    lit: Lit
    ref: Ref


class Formula(Root):
    variables: i32
    refuted: bool
    arena: Arena[Clause]
    clauses: Vec[Ref]  # may name removed clauses
    live: int
    occurrences: PerLit[Vec[Ref]]  # likewise
    counts: PerLit[i32]  # exact
    saved: Vec[Lit]  # for extending a model

    # Scratch
    new_clause: Vec[Lit]
    numbers: Vec[i32]
    clauses_read: int
    in_hand: PerLit[bool]
    refs: Vec[Ref]
    ranked: Vec[Ranked]

    # PRS
    leaders: PerLit[Lit] = each(NONE)  # towards the literal that stands for all equivalent ones
    waiting: Vec[Var]
    is_waiting: PerVar[bool]

    # Variable addition
    queue_order: int
    tie_break: int
    seed: int
    effort: int  # steps left
    positives: Heap  # the queue of literals, in two halves by sign
    negatives: Heap
    factors: Vec[Lit]
    rows: Vec[Ref]
    depths: Vec[i32]  # by row: with how many of the factors it occurs
    matches: Vec[Match]
    used: Vec[Match]
    tally: PerLit[i32]
    one_hop: PerVar[float]
    two_hops: PerVar[float]
    near: Vec[Var]
    far: Vec[Var]

    # The proof
    proof_file: Any
    proving: bool
    binary_proof: bool
    logs_deletions: bool
    proof: Output
    text: Output


def make_room(f: Formula, variables: int) -> None:
    if variables > f.variables:
        grow_tables(f, variables)
        f.variables = variables


def derive(f: Formula, lits: Vec[Lit]) -> None:
    """Add a clause that follows by propagation, or is RAT on its first literal."""
    log_step(f, ADD, lits)
    store(f, lits)


def store(f: Formula, lits: Vec[Lit]) -> None:
    if not normalize(lits):
        return
    f.refuted |= len(lits) == 0
    ref = f.arena.add(lits)
    f.clauses.append(ref)
    f.live += 1
    for lit in lits:
        f.occurrences[lit].append(ref)
        f.counts[lit] += 1


def remove(f: Formula, ref: Ref) -> None:
    lits = f.arena[ref].lits
    if f.logs_deletions and len(lits) > 1:  # checkers disagree on what deleting a unit means
        log_step(f, DELETE, lits)
    for lit in lits:
        f.counts[lit] -= 1
    f.live -= 1
    f.arena.remove(ref)


def clauses_with(f: Formula, lit: Lit) -> Span[Ref]:
    """The live ones. Valid until a clause with this literal is added."""
    refs = f.occurrences[lit]
    if len(refs) > f.counts[lit]:
        kept = 0
        for ref in refs:
            refs[kept] = ref
            kept += not f.arena[ref].removed
        refs.resize(kept)
    return refs


def take_in_hand(f: Formula, lits: Lits, in_hand: bool) -> None:
    for lit in lits:
        f.in_hand[lit] = in_hand


def normalize(lits: Vec[Lit]) -> bool:
    """Sort, and drop repeated literals. False for a tautology."""
    sort_literals(lits)
    kept = 0
    for lit in lits:
        if kept and lit == negated(lits[kept - 1]):
            return False
        if not kept or lit != lits[kept - 1]:
            lits[kept] = lit
            kept += 1
    lits.resize(kept)
    return True


def log_step(f: Formula, kind: int, lits: Lits) -> None:
    if f.proving:
        write_step(f.proof, kind, lits, f.binary_proof)
        if len(f.proof) > 1 << 16:
            flush_steps(f)


def flush_steps(f: Formula) -> None:
    if f.proving:
        f.proof_file.write(f.proof.take())
