"""Small formulas as lists of (group, clause), and what brute force says of them."""

from itertools import product

VARIABLES = 5


def random_formula(rng, grouped):
    """With repeated literals and clauses, tautologies, and now and then an empty clause."""
    variables = rng.randint(2, VARIABLES)
    sizes = rng.choices((0, 1, 2, 3), (1, 20, 70, 50), k=rng.randint(0, 28))
    clauses = [[rng.choice((1, -1)) * rng.randint(1, variables) for _ in range(n)] for n in sizes]
    return [(rng.randint(0, 9) if grouped else n, c) for n, c in enumerate(clauses, start=1)]


def text_of(formula, grouped):
    header = f"p {'gcnf' if grouped else 'cnf'} {VARIABLES} {len(formula)}{' 9' * grouped}\n"
    lines = ([f"{{{group}}}"] * grouped + [*map(str, clause), "0\n"] for group, clause in formula)
    return header + "".join(map(" ".join, lines))


def is_satisfiable(formula, groups):
    clauses = [clause for group, clause in formula if group == 0 or group in groups]
    models = map(set, product(*((v, -v) for v in range(1, VARIABLES + 1))))
    return any(not any(map(model.isdisjoint, clauses)) for model in models)


def judged(formula, groups):
    if is_satisfiable(formula, groups):
        return "satisfiable"
    needed = all(is_satisfiable(formula, set(groups) - {group}) for group in groups)
    return "unsatisfiable and minimal" if needed else "not minimal"
