"""Bounded variable addition (Manthey, Heule and Biere, 2012; 3-hop by Haberlandt et al., 2023).

Find literals (*factors*) and remainders (*rows*) such that every factor with every remainder is a
clause. A new variable x replaces that grid by (x ∨ factor) and (¬x ∨ remainder).
"""

from ..core.literals import MOST_VARIABLES, NONE, literal, negated
from ..native import Lit, Lits, Ref, let_python_run
from .duplicates import drop_duplicates
from .formula import Formula, Match, clauses_with, derive, make_room, remove, take_in_hand
from .preference import appeal, dequeue, enqueue, forget_walks

STEPS_BETWEEN_SIGNALS = 1_000_000


def add_variables(f: Formula) -> None:
    drop_duplicates(f)
    for lit in range(2 * f.variables):
        enqueue(f, lit)
    next_signal = f.effort
    while f.effort > 0 and f.variables < MOST_VARIABLES:
        lit = dequeue(f)
        if lit == NONE:
            break
        find_grid(f, lit)
        if gain(len(f.factors), count_rows(f)) > 0:
            replace_grid(f)
        if f.effort < next_signal:
            next_signal = f.effort - STEPS_BETWEEN_SIGNALS
            let_python_run()


def gain(factors: int, rows: int) -> int:
    return factors * rows - factors - rows


def find_grid(f: Formula, first: Lit) -> None:
    """Start with the clauses of one literal, and take more factors while the gain rises."""
    f.factors.clear()
    f.factors.append(first)
    f.rows.clear()
    f.depths.clear()
    f.matches.clear()
    f.used.clear()
    for ref in clauses_with(f, first):
        if len(f.arena[ref].lits) > 1:
            find_matches(f, ref, first)
            f.rows.append(ref)
            f.depths.append(1)
    factor = best_factor(f)
    while factor != NONE:
        take_factor(f, factor)
        factor = best_factor(f)
    forget_walks(f)


def find_matches(f: Formula, ref: Ref, first: Lit) -> None:
    """List the clauses that have another literal in place of `first`, and are otherwise equal."""
    lits = f.arena[ref].lits
    rarest = NONE
    for lit in lits:
        if lit != first and (rarest == NONE or f.counts[lit] < f.counts[rarest]):
            rarest = lit
    take_in_hand(f, lits, True)
    f.in_hand[first] = False
    f.effort -= f.counts[rarest]
    for other in clauses_with(f, rarest):
        if other != ref and len(f.arena[other].lits) == len(lits):
            odd = only_stranger(f, f.arena[other].lits)
            if odd != NONE:
                f.matches.append(Match(len(f.rows), odd, other))
    take_in_hand(f, lits, False)


def only_stranger(f: Formula, lits: Lits) -> Lit:
    """The one literal that is not in hand; NONE if there are more."""
    stranger = NONE
    for lit in lits:
        if not f.in_hand[lit]:
            if stranger != NONE:
                return NONE
            stranger = lit
    return stranger


def best_factor(f: Formula) -> Lit:
    """The literal with most matches, if taking it would raise the gain."""
    most = 0
    for match in f.matches:
        f.tally[match.lit] += 1
        most = max(most, f.tally[match.lit])
    f.effort -= len(f.matches)
    pays = gain(len(f.factors) + 1, most) > gain(len(f.factors), count_rows(f))
    best = NONE
    highest = 0.0
    for match in f.matches:
        if pays and f.tally[match.lit] == most:
            value = appeal(f, match.lit)
            if best == NONE or value > highest or (value == highest and match.lit < best):
                best, highest = match.lit, value
        f.tally[match.lit] = 0
    return best


def take_factor(f: Formula, factor: Lit) -> None:
    """Rows that do not occur with the new factor drop out, and their matches with them."""
    f.factors.append(factor)
    for match in f.matches:
        if match.lit == factor:
            f.depths[match.row] += 1
            f.used.append(match)
    kept = 0
    for match in f.matches:
        f.matches[kept] = match
        kept += match.lit != factor and is_full(f, match.row)
    f.matches.resize(kept)


def is_full(f: Formula, row: int) -> bool:
    return f.depths[row] == len(f.factors)


def count_rows(f: Formula) -> int:
    count = 0
    for row in range(len(f.rows)):
        count += is_full(f, row)
    return count


def replace_grid(f: Formula) -> None:
    """The new variable comes first in each new clause, as the proof's RAT steps need."""
    fresh = literal(f.variables, True)
    make_room(f, f.variables + 1)
    for factor in f.factors:
        f.new_clause.clear()
        f.new_clause.append(fresh)
        f.new_clause.append(factor)
        derive(f, f.new_clause)
    for row in range(len(f.rows)):
        if is_full(f, row):
            replace_row(f, f.rows[row], negated(fresh))
    for match in f.used:
        if is_full(f, match.row):
            remove(f, match.ref)
    for row in range(len(f.rows)):
        if is_full(f, row):
            f.new_clause.clear()
            f.new_clause.extend(f.arena[f.rows[row]].lits)
            remove(f, f.rows[row])
            enqueue_all(f, f.new_clause)
    enqueue_all(f, f.factors)
    enqueue(f, fresh)
    enqueue(f, negated(fresh))


def replace_row(f: Formula, ref: Ref, pivot: Lit) -> None:
    f.new_clause.clear()
    f.new_clause.append(pivot)
    for lit in f.arena[ref].lits:
        if lit != f.factors[0]:
            f.new_clause.append(lit)
    derive(f, f.new_clause)


def enqueue_all(f: Formula, lits: Lits) -> None:
    for lit in lits:
        enqueue(f, lit)
