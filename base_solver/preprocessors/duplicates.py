"""Dropping second copies of a clause, which variable addition would count twice."""

from ..core.sorting import Ranked, sort_ranked
from ..native import Lits
from .formula import Formula, remove

PRIME = 2**31 - 1


def drop_duplicates(f: Formula) -> None:
    f.ranked.clear()
    for ref in f.clauses:
        if not f.arena[ref].removed:
            f.ranked.append(Ranked(checksum(f.arena[ref].lits), ref))
    sort_ranked(f.ranked)
    for i in range(1, len(f.ranked)):
        ref = f.ranked[i].item
        j = i - 1
        while j >= 0 and f.ranked[j].key == f.ranked[i].key:
            earlier = f.arena[f.ranked[j].item]
            if not earlier.removed and are_equal(earlier.lits, f.arena[ref].lits):
                remove(f, f.ranked[j].item)
                break
            j -= 1
    f.ranked.release()


def checksum(lits: Lits) -> int:
    total = 1
    for lit in lits:
        total = (total * 1_000_003 + lit) % PRIME
    return total


def are_equal(a: Lits, b: Lits) -> bool:
    if len(a) != len(b):
        return False
    for i in range(len(a)):
        if a[i] != b[i]:
            return False
    return True
