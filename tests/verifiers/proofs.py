"""Small formulas with proofs in every format, and a plain forward checker to compare with."""

from itertools import combinations, product

from pysat.solvers import Glucose3


def pigeonhole(holes):
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return seats + [
        [-a[hole], -b[hole]] for a, b in combinations(seats, 2) for hole in range(holes)
    ]


def all_signs(count):
    return [[s * v for v, s in enumerate(signs, 1)] for signs in product((1, -1), repeat=count)]


def random_clause(dice, variables, size):
    return [dice.choice((v, -v)) for v in dice.sample(range(1, variables + 1), size)]


def is_satisfiable(clauses):
    with Glucose3(bootstrap_with=clauses) as solver:
        return solver.solve()


def refutation(clauses):
    """Steps as (deletes, literals), from another solver."""
    with Glucose3(bootstrap_with=clauses, with_proof=True) as solver:
        assert not solver.solve()
        lines = [line.split() for line in solver.get_proof()]
    return [(line[0] == "d", [int(word) for word in line[:-1] if word != "d"]) for line in lines]


def as_line(numbers):
    return " ".join(map(str, numbers)) + "\n"


def as_text(steps):
    return "".join("d " * deletes + as_line([*clause, 0]) for deletes, clause in steps).encode()


def as_bytes(numbers):
    data = bytearray()
    for number in numbers:
        code = 2 * abs(number) + (number < 0)
        while code > 127:
            data.append(code & 127 | 128)
            code >>= 7
        data.append(code)
    return bytes(data)


def as_binary(steps):
    return b"".join((b"d" if deletes else b"a") + as_bytes([*c, 0]) for deletes, c in steps)


def chain(clauses, lemma):
    """The numbers of the clauses that propagate from the negated lemma to a conflict, or None."""
    true, hints = {-literal for literal in lemma}, []
    if not true.isdisjoint(lemma):
        return []
    while True:
        before = len(hints)
        for number, clause in enumerate(clauses, 1):
            open_ = {literal for literal in clause if -literal not in true}
            if len(open_) < 2 and true.isdisjoint(open_):
                hints.append(number)
                if not open_:
                    return hints
                true |= open_
        if len(hints) == before:
            return None


def is_redundant(clauses, lemma):
    return chain(clauses, lemma) is not None or any(
        all(
            chain(clauses, lemma + [other for other in partner if other != -pivot]) is not None
            for partner in clauses
            if -pivot in partner
        )
        for pivot in lemma
    )


def with_hints(clauses):
    """A refutation as (id, literals, hints), for LRAT and TraceCheck."""
    known, steps = list(clauses), []
    for lemma in [*(clause for deletes, clause in refutation(clauses) if not deletes), []]:
        steps.append((len(known) + 1, lemma, chain(known, lemma)))
        known.append(lemma)
        if not lemma:
            break
    return steps


def as_lrat(steps):
    return "".join(as_line([number, *c, 0, *hints, 0]) for number, c, hints in steps).encode()


def as_trace(clauses, steps):
    return as_lrat([(number, clause, []) for number, clause in enumerate(clauses, 1)] + steps)
