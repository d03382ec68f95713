"""Everything the solver knows. Every function takes it as `s`.

A new field is one line. It starts as zero or empty, unless it is given a default.
"""

from typing import Any

from ..native import Arena, Lit, Output, PerLit, PerVar, Ref, Var, Vec, each, i8, i32
from .clause import Clause, Occurrence, Visit, Watch
from .counters import Counters
from .heap import Heap
from .options import Options
from .sorting import Ranked


class State(Options, Counters):
    # The formula
    variables: i32
    refuted: bool  # the clauses are unsatisfiable
    arena: Arena[Clause]
    clauses: Vec[Ref]
    learnts: Vec[Ref]
    literals: int  # in all clauses, original and learnt
    new_clause: Vec[Lit]  # scratch: a clause on its way in
    numbers: Vec[i32]  # scratch: a piece of the input
    clauses_read: int

    # The assignment
    values: PerLit[i8]  # TRUE, FALSE or FREE
    levels: PerVar[i32]  # kept after unassigning, until the variable is assigned again
    reasons: PerVar[Ref]  # likewise; NONE for decisions and units
    trail: Vec[Lit]
    level: i32
    level_starts: Vec[i32]  # item i: where on the trail the decision of level i + 1 is

    # Propagation
    watches: PerLit[Vec[Watch]]  # the clauses to visit when the literal turns false
    propagated: i32  # so many literals of the trail have had their watches visited
    stale: PerLit[bool]  # its watch list names removed clauses
    stale_lits: Vec[Lit]

    # Learning
    learnt: Vec[Lit]  # the clause of the latest conflict, asserting literal first
    marks: PerVar[i8]  # all zero between conflicts
    marked: Vec[Var]
    visits: Vec[Visit]  # scratch: minimisation's stack
    level_stamps: Vec[int]  # scratch for counting levels
    level_stamp: int

    # Branching
    scores: PerVar[float]
    score_step: float = 1.0
    order: Heap  # has every free variable, and maybe assigned ones

    # Phases
    phases: PerVar[bool]  # the value to try when deciding

    # Restarts
    restart_index: int
    restart_countdown: int

    # Clause database
    activity_step: float = 1.0
    learnt_limit: float
    limit_period: float
    limit_countdown: int
    ranked: Vec[Ranked]  # scratch for sorting

    # Simplification at level 0
    simplified_units: i32 = -1
    next_simplify: int

    # Simplification during the search, which only hacks do
    applied_units: i32  # so many literals of the trail are in no clause
    equivalents: PerLit[Lit] = each(-1)  # a step towards the literal's representative, or NONE
    unreplaced: int  # variables that have a representative, and are still in clauses
    may_add_variables: bool  # the caller will name no more of its own
    added_variables: i32

    # Preprocessing
    preprocessing: bool
    occurrences: PerVar[Vec[Occurrence]]  # may name removed clauses
    counts: PerLit[i32]  # exact
    candidates: Heap  # for elimination, cheapest first
    frozen: PerVar[bool]  # the caller may name it again, so it is never eliminated
    eliminated: PerVar[bool]
    touched: PerVar[bool]  # has gained a clause since the last round
    any_touched: bool
    queue: Vec[Ref]  # clauses that may subsume others
    queue_head: i32
    subsuming_units: i32  # so many literals of the trail have served as clauses
    in_hand: PerLit[bool]  # the literals of the clause being compared with others
    subsumer: Vec[Lit]
    positives: Vec[Ref]  # scratch: the clauses of the variable on trial
    negatives: Vec[Ref]
    resolvents: Vec[Lit]  # each ends in NONE
    saved: Vec[Lit]  # for model.py

    # Sharing
    export_limit: int  # the highest LBD to pass on; 0 for none
    exports: Vec[Lit]  # each clause ends in NONE
    imports: Vec[Lit]

    # The proof
    proof_file: Any
    proving: bool
    binary_proof: bool
    logs_deletions: bool = True  # not in a proof that several solvers write
    shares_proof: bool
    proof: Output
    deletions: Output
    proved_units: i32
    unit: Vec[Lit]  # scratch

    # The caller's side
    assumptions: Vec[Lit]
    failed: Vec[Lit]  # the assumptions that cannot hold together
    model: PerLit[bool]
    conflict_limit: int = 2**62
    propagation_limit: int = 2**62
    interrupted: bool
    listener: Any  # called now and then, to show progress
    next_heartbeat: int
