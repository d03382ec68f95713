"""Small formulas with proofs in every format, and a plain forward checker to compare with."""

from itertools import combinations, product

from pysat.solvers import Glucose3

VALID, UNCHECKED = "VERIFIED", "unchecked: "


def pigeonhole(holes):
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return seats + [
        [-a[hole], -b[hole]] for a, b in combinations(seats, 2) for hole in range(holes)
    ]


def all_signs(count):
    return [[s * v for v, s in enumerate(signs, 1)] for signs in product((1, -1), repeat=count)]


def random_clause(rng, variables, size):
    return [rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), size)]


def is_satisfiable(clauses):
    with Glucose3(bootstrap_with=clauses) as solver:
        return solver.solve()


def barely_unsatisfiable(rng, variables):
    """A formula, and the same with one literal added so that it is satisfiable."""
    clauses = []
    while is_satisfiable(clauses):
        clauses.append(random_clause(rng, variables, rng.choice([2] + [3] * 9)))
    return clauses, [*clauses[:-1], [*clauses[-1], variables + 1]]


def mutated(rng, numbers, highest):
    numbers = list(numbers)
    place = rng.randint(0, len(numbers))
    numbers[place : place + rng.randint(0, 1)] = random_clause(rng, highest, rng.randint(0, 1))
    return numbers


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


def unsigned(number):
    """Packed without a sign, as the ids of FRAT and QRP are."""
    return bytes([number & 127 | 128]) + unsigned(number >> 7) if number > 127 else bytes([number])


def as_frat(clauses, steps, binary=False):
    """Every other step comes without its hints."""

    def segment(kind, number, literals):
        if binary:
            return kind.encode() + (unsigned(number) if number else b"") + as_bytes([*literals, 0])
        return " ".join(map(str, [kind, *filter(None, [number]), *literals, 0, ""])).encode()

    lines = [segment("o", number, clause) for number, clause in enumerate(clauses, 1)]
    for number, clause, hints in steps:
        lines.append(segment("a", number, clause) + segment("l", None, hints) * (number % 2))
    lines += [segment("f", number, clause) for number, clause, _ in steps]
    return (b"" if binary else b"\n").join(lines)
