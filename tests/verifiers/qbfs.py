"""Small QBFs, their truth by brute force, and QRP proofs. A prefix is [("a", [1, 2]), ...]."""

from tests.verifiers.proofs import as_bytes, as_line, random_clause, unsigned


def random_qbf(rng, variables=6):
    order = rng.sample(range(1, variables + 1), variables)
    prefix = [(rng.choice("aee"), [variable]) for variable in order]
    count = rng.randint(variables // 2, 2 * variables)
    return prefix, [random_clause(rng, variables, 3) for _ in range(count)]


def in_order(prefix):
    return [(kind, variable) for kind, variables in prefix for variable in variables]


def is_true(prefix, clauses, true=()):
    order = in_order(prefix)
    if len(true) == len(order):
        return all(any(literal in true for literal in clause) for clause in clauses)
    kind, variable = order[len(true)]
    values = (is_true(prefix, clauses, (*true, value)) for value in (variable, -variable))
    return all(values) if kind == "a" else any(values)


def game_proof(prefix, clauses):
    """Steps as (id, literals, antecedents) that follow the winner's strategy."""
    wins, order, steps = is_true(prefix, clauses), in_order(prefix), []

    def step(literals, *antecedents):
        steps.append((len(steps) + 1, sorted(literals), list(antecedents)))
        return len(steps), set(literals)

    def prove(true):
        if len(true) == len(order):
            return step(true if wins else next(c for c in clauses if not set(c) & set(true)))
        kind, variable = order[len(true)]
        values = [(*true, variable), (*true, -variable)]
        if (kind == "e") == wins:
            number, literals = prove(next(v for v in values if is_true(prefix, clauses, v) == wins))
            return step(literals - {variable, -variable}, number)
        (first, one), (second, other) = both = [prove(each) for each in values]
        without = [each for each in both if not each[1] & {variable, -variable}]
        return without[0] if without else step((one | other) - {variable, -variable}, first, second)

    prove(())
    return steps


def as_qrp(prefix, steps, binary=False):
    if not binary:
        lines = [[kind, *variables, 0] for kind, variables in prefix]
        lines += [[number, *literals, 0, *used, 0] for number, literals, used in steps]
        return ("p qrp 0 0\n" + "".join(map(as_line, lines))).encode()
    data = b"p bqrp 0 0\0"
    for kind, variables in prefix:
        data += b"\0" + kind.encode() + b"".join(map(unsigned, [*variables, 0]))
    for number, literals, used in steps:
        data += unsigned(number) + as_bytes([*literals, 0]) + b"".join(map(unsigned, [*used, 0]))
    return data + b"\0r\n"
