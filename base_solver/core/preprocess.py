"""SatELite-style preprocessing (Eén and Biere, 2005): once, between reading and search."""

from .branch import is_free, rebuild_order
from .clauses import remove_clause
from .collect import collect_garbage, forget_removed
from .control import heartbeat
from .eliminate import try_to_eliminate
from .heap import pop_best
from .literals import var
from .occurrences import clean_occurrences
from .probe import branch_asymmetrically
from .proof import release_deletions
from .state import State
from .subsume import subsume
from .watches import flag_binary_watches


def preprocess(s: State) -> None:
    """Work until nothing changes. No later clause or assumption may name an eliminated variable."""
    while may_go_on(s) and (s.any_touched or s.subsuming_units < len(s.trail) or s.candidates.size):
        queue_touched(s)
        subsume(s)
        while may_go_on(s) and s.candidates.size:
            work_on_cheapest(s)
    finish_preprocessing(s)


def may_go_on(s: State) -> bool:
    return not s.refuted and not s.interrupted


def work_on_cheapest(s: State) -> None:
    heartbeat(s)
    v = pop_best(s.candidates)
    if s.eliminated[v] or not is_free(s, v):
        return
    if s.asymm:
        branch_asymmetrically(s, v)
    if s.elim and is_free(s, v) and not s.frozen[v] and not s.refuted:
        try_to_eliminate(s, v)
    release_deletions(s)
    forget_removed(s)


def queue_touched(s: State) -> None:
    """Queue the clauses of each variable that has gained one; they may subsume the newcomer."""
    mark_queued(s, True)
    for v in range(s.variables):
        if s.touched[v]:
            s.touched[v] = False
            clean_occurrences(s, v)
            for occurrence in s.occurrences[v]:
                if not s.arena[occurrence.ref].queued:
                    s.arena[occurrence.ref].queued = True
                    s.queue.append(occurrence.ref)
    s.any_touched = False
    mark_queued(s, False)


def mark_queued(s: State, queued: bool) -> None:
    for ref in s.queue:
        s.arena[ref].queued = queued


def finish_preprocessing(s: State) -> None:
    s.preprocessing = False
    s.queue.release()
    for v in range(s.variables):
        s.occurrences[v].release()
    remove_learnts_of_eliminated(s)
    flag_binary_watches(s)
    collect_garbage(s)
    rebuild_order(s)


def remove_learnts_of_eliminated(s: State) -> None:
    """There are learnt clauses only if a hack has called `resume_preprocessing`."""
    for ref in s.learnts:
        for lit in s.arena[ref].lits:
            if s.eliminated[var(lit)]:
                remove_clause(s, ref)
                break
