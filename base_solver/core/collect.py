"""Garbage collection. It changes every `Ref`, but never the course of the search."""

from ..native import Ref, Vec
from .clause import Occurrence, Watch
from .literals import NONE, var
from .occurrences import clean_occurrences
from .state import State
from .watches import sweep_watches


def forget_removed(s: State) -> None:
    """Call after removing learnt clauses. No `Ref` in a local variable is valid afterwards."""
    drop_removed(s, s.learnts)
    if s.arena.waste() > (s.simp_gc_frac if s.preprocessing else s.gc_frac):
        collect_garbage(s)


def collect_garbage(s: State) -> None:
    """Copy the live clauses to a fresh arena. Every field that holds a `Ref` must be moved here."""
    s.collections += 1
    sweep_watches(s)
    s.arena.start_moving()
    move_watched(s)
    move_reasons(s)
    move_all(s, s.learnts)
    move_all(s, s.clauses)
    if s.preprocessing:
        move_all(s, s.queue)
        move_occurrences(s)
    s.arena.finish_moving()


def drop_removed(s: State, refs: Vec[Ref]) -> None:
    kept = 0
    for ref in refs:
        if not s.arena[ref].removed:
            refs[kept] = ref
            kept += 1
    refs.resize(kept)


def move_all(s: State, refs: Vec[Ref]) -> None:
    drop_removed(s, refs)
    for i in range(len(refs)):
        refs[i] = s.arena.move(refs[i])


def move_watched(s: State) -> None:
    """Neighbours in a watch list become neighbours in memory; binary clauses, seldom read, last."""
    for binary in (False, True):
        for lit in range(2 * s.variables):
            watches = s.watches[lit]
            for i in range(len(watches)):
                watch = watches[i]
                if watch.binary == binary:
                    watches[i] = Watch(s.arena.move(watch.ref), binary, watch.blocker)


def move_reasons(s: State) -> None:
    for lit in s.trail:
        v = var(lit)
        reason = s.reasons[v]
        if reason != NONE:
            is_gone = s.levels[v] == 0 and s.arena[reason].removed
            s.reasons[v] = NONE if is_gone else s.arena.move(reason)


def move_occurrences(s: State) -> None:
    for v in range(s.variables):
        clean_occurrences(s, v)
        occurrences = s.occurrences[v]
        for i in range(len(occurrences)):
            old = occurrences[i]
            occurrences[i] = Occurrence(s.arena.move(old.ref), old.fingerprint)
