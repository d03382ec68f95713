"""The functions that Python can call, in DIMACS numbering. ../tracks/mus uses them."""

from ..core.literals import NONE, from_dimacs, to_dimacs
from ..native import byte_view
from .copying import copy_remainder, write_with_selectors
from .formula import BACKGROUND, DROPPED, Formula, index_groups, index_literals
from .reader import read_clauses
from .rotation import make_true, rotate


def new_formula() -> Formula:
    f: Formula = Formula()
    f.starts.append(0)
    return f


def add_text(f: Formula, text: bytes, position: int) -> int:
    return read_clauses(f, byte_view(text), position)


def reading_progress(f: Formula) -> tuple[int, bool]:
    """How many clauses `add_text` has read, and whether one more is unfinished."""
    return len(f.starts) - 1, f.in_clause


def form(f: Formula) -> str:
    """The kind of file, as a header names it; empty until a header or a clause shows it."""
    return "gcnf" if f.has_groups else "cnf" if f.is_form_known else ""


def declare_form(f: Formula, has_groups: bool) -> None:
    f.has_groups = has_groups
    f.is_form_known = True


def formula_size(f: Formula) -> tuple[int, int]:
    """The highest variable, and the number of clauses."""
    return f.variables, len(f.groups)


def ends_in_group(f: Formula) -> bool:
    return f.in_clause and f.starts[-1] == len(f.literals)


def finish_reading(f: Formula) -> list[int]:
    """Number the groups without gaps, and return what the file calls each."""
    if f.has_groups:
        names = sorted({BACKGROUND, *list(f.groups)})
        places = {name: place for place, name in enumerate(names)}
        for clause in range(len(f.groups)):
            f.groups[clause] = places[f.groups[clause]]
    else:
        names = list(range(len(f.groups) + 1))
    index_groups(f, len(names))
    return names


def selector_text(f: Formula) -> bytes:
    write_with_selectors(f)
    return f.text.take()


def remainder(f: Formula) -> Formula:
    copy: Formula = new_formula()
    copy_remainder(f, copy)
    return copy


def negation(f: Formula, group: int) -> list[int]:
    """Literals that say that the group is false; none if it has several clauses."""
    clause = f.first_member[group]
    if f.next_member[clause] != NONE:
        return []
    return [-to_dimacs(f.literals[i]) for i in range(f.starts[clause], f.starts[clause + 1])]


def drop_groups(f: Formula, selectors: list[int]) -> None:
    for selector in selectors:
        f.fates[selector - f.variables] = DROPPED


def keep_and_rotate(f: Formula, group: int, model: list[int]) -> list[int]:
    """Keep a group, given a model of the others. Returns the further groups that it keeps."""
    if not f.passed:
        index_literals(f)
    for v in range(f.variables):
        make_true(f, from_dimacs(model[v]))
    rotate(f, group)
    return list(f.numbers)
