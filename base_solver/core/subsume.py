"""Subsumption and self-subsuming resolution.

If all literals of C are in D, then D is needless. If all but one are, and that one is in D
negated, then D does not need it.
"""

from ..native import Lits, Ref, Var
from .clauses import remove_clause, strengthen
from .control import heartbeat
from .literals import NONE, negated, var
from .occurrences import fingerprint_of
from .state import State


def subsume(s: State) -> None:
    """Let each queued clause, and then each new unit, work on all other clauses."""
    while not s.refuted:
        heartbeat(s)
        s.subsumer.clear()
        if s.queue_head < len(s.queue):
            ref = s.queue[s.queue_head]
            s.queue_head += 1
            if not s.arena[ref].removed:
                s.subsumer.extend(s.arena[ref].lits)
                subsume_with(s, s.subsumer, ref)
        elif s.subsuming_units < len(s.trail):
            s.subsumer.append(s.trail[s.subsuming_units])
            s.subsuming_units += 1
            subsume_with(s, s.subsumer, NONE)
        else:
            break
    s.queue.clear()
    s.queue_head = 0


def subsume_with(s: State, lits: Lits, own: Ref) -> None:
    fingerprint = fingerprint_of(lits)
    occurrences = s.occurrences[rarest_variable(s, lits)]
    hold(s, lits, True)
    i = 0
    while i < len(occurrences):
        other = occurrences[i]
        i += 1
        # Most clauses lack one of the variables, and their fingerprints show it unread.
        if not fingerprint & ~other.fingerprint and other.ref != own and not s.refuted:
            size = len(occurrences)
            compare_with_held(s, other.ref, len(lits))
            i -= size - len(occurrences)  # strengthening may take the clause off this list
    hold(s, lits, False)


def compare_with_held(s: State, ref: Ref, held: int) -> None:
    clause = s.arena[ref]
    if clause.removed or len(clause.lits) < held or 0 <= s.sub_lim <= len(clause.lits):
        return
    shared = 0
    clashing = NONE
    for lit in clause.lits:
        shared += s.in_hand[lit]
        clashing = lit if s.in_hand[negated(lit)] else clashing
    if shared == held:
        s.subsumed_clauses += 1
        remove_clause(s, ref)
    elif shared == held - 1 and clashing != NONE:
        strengthen(s, ref, clashing)


def hold(s: State, lits: Lits, in_hand: bool) -> None:
    for lit in lits:
        s.in_hand[lit] = in_hand


def rarest_variable(s: State, lits: Lits) -> Var:
    rarest = var(lits[0])
    for lit in lits:
        if len(s.occurrences[var(lit)]) < len(s.occurrences[rarest]):
            rarest = var(lit)
    return rarest
