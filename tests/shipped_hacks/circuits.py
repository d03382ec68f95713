"""Small formulas that are rich in gates, for the hacks that simplify."""

import random
from itertools import combinations, product

from tests.base_solver.formulas import pick


class Gates:
    def __init__(self, variables):
        self.variables, self.clauses = variables, []

    def new(self):
        self.variables += 1
        return self.variables

    def gate(self, kind, inputs):
        out = self.new()
        if kind == "and":
            self.clauses += [[-out, lit] for lit in inputs] + [[out, *(-lit for lit in inputs)]]
        elif kind == "xor":
            for signs in product((1, -1), repeat=len(inputs) + 1):
                if signs.count(-1) % 2:
                    self.clauses.append([a * b for a, b in zip(signs, [out, *inputs], strict=True)])
        else:
            test, then, other = inputs
            self.clauses += [[-test, -then, out], [-test, then, -out]]
            self.clauses += [[test, -other, out], [test, other, -out]]
        return out

    def rebuilt(self, kind, inputs):
        """The same function, from other gates."""
        if kind == "ite":
            test, then, other = inputs
            cases = [self.gate("and", [test, then]), self.gate("and", [-test, other])]
            return -self.gate("and", [-lit for lit in cases])
        if len(inputs) == 2:
            return self.gate(kind, inputs)
        return self.gate(kind, [self.gate(kind, inputs[:2]), *inputs[2:]])


SHAPES = [("and", 2), ("and", 3), ("and", 6), ("xor", 2), ("xor", 3), ("xor", 4), ("ite", 3)]


def miter(seed, gates, rebuilt=False, faulty=False):
    """Can two copies of a circuit differ? Inputs of a gate may be negated."""
    rng, formula = random.Random(seed), Gates(6)
    ours, theirs = list(range(1, 7)), list(range(1, 7))
    for number in range(gates):
        kind, arity = SHAPES[pick(rng, len(SHAPES))]
        unused = list(range(len(ours)))
        wires = [(unused.pop(pick(rng, len(unused))), (1, -1)[pick(rng, 2)]) for _ in range(arity)]
        ours.append(formula.gate(kind, [ours[wire] * sign for wire, sign in wires]))
        inputs = [theirs[wire] * sign for wire, sign in wires]
        if faulty and number == gates // 2:
            inputs[0] = -inputs[0]
        theirs.append((formula.rebuilt if rebuilt else formula.gate)(kind, inputs))
    differences = [formula.gate("xor", pair) for pair in list(zip(ours, theirs, strict=True))[-4:]]
    return [*formula.clauses, differences]


def with_hard_core(clauses, holes=4):
    """Adds a pigeonhole formula in which a spare hole opens if variable 1 is true."""
    formula = Gates(max(abs(lit) for clause in clauses for lit in clause))
    pigeons = [[formula.new() for _ in range(holes + 1)] for _ in range(holes + 1)]
    apart = [[-a, -b] for p, q in combinations(pigeons, 2) for a, b in zip(p, q, strict=True)]
    return clauses + pigeons + apart + [[1, -pigeon[-1]] for pigeon in pigeons]
