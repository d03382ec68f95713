"""Random problems, and brute force that shares nothing with the solver."""

from itertools import product
from math import prod

from base_solver.cli.flags import PROGRAM_OPTIONS
from base_solver.tracks.pb.driver import PbDriver

RELATIONS = {
    ">=": int.__ge__,
    "<=": int.__le__,
    ">": int.__gt__,
    "<": int.__lt__,
    "=": int.__eq__,
    "!=": int.__ne__,
}


def assignments(variables):
    return [set(each) for each in product(*((v, -v) for v in range(1, variables + 1)))]


def weighted(random, size):
    """Terms over the variables 1 to `size`, heaviest first."""
    pool = random.choice([[1], [3], [1, 2, 3], [3, 9, 12, 30], range(1, 60), range(1, 10**6)])
    scale = random.choice([1, 1, 1, 2**70])
    weights = [random.choice(pool) * scale + (scale > 1) * random.randrange(3) for _ in range(size)]
    literals = [random.choice((v, -v)) for v in range(1, size + 1)]
    return sorted(zip(weights, literals, strict=True), reverse=True)


def weight_in(true, terms):
    return sum(weight for weight, literal in terms if literal in true)


class RandomProblem:
    def __init__(self, random, linear=False):
        """A `linear` one is within what a VeriPB proof can express."""
        self.random, self.linear = random, linear
        self.variables = random.randint(3, 8)
        self.goal = random.choice(["", "min", "min", "max", *["soft"] * (0 if linear else 2)])
        self.hard = [self._constraint() for _ in range(random.randint(1, 3))]
        for _ in range(random.choice([0, 0, 4, 8])):
            pair = random.sample(range(1, self.variables + 1), 2)
            self.hard.append(([(1, [v]) for v in pair], "<=", 1))
        self.objective = self._polynomial(14) if self.goal in ("min", "max") else []
        count = random.randint(1, 12) if self.goal == "soft" else 0
        self.soft = [
            (random.choice([1, 2, 3, 7, 10**20]), self._constraint()) for _ in range(count)
        ]
        self.top = random.choice([None, None, random.randint(1, 9)]) if count else None

    def _polynomial(self, longest):
        random = self.random
        most = random.choice([1, 1, 4, 40, 10**25])
        factors = [1] if self.linear else random.choice([[1], [1], [1, 2, 3]])
        literals = [*range(-self.variables, 0), *range(1, self.variables + 1)]
        return [
            (random.randint(-most, most), random.choices(literals, k=random.choice(factors)))
            for _ in range(random.randint(1, longest))
        ]

    def _constraint(self):
        left = self._polynomial(self.random.choice([2, 6, 14]))
        true = {self.random.choice((v, -v)) for v in range(1, self.variables + 1)}
        relations = [each for each in (*RELATIONS, ">=", "<=") if not self.linear or each != "!="]
        return left, self.random.choice(relations), _value(left, true)

    def text(self):
        lines = [f"* #variable= {self.variables}"]
        if self.goal:
            lines.append(f"{self.goal}: {_spelt(self.objective)} {self.top or ''} ;")
        for cost, (left, relation, right) in [*self.soft, *((0, each) for each in self.hard)]:
            lines.append(f"{f'[{cost}] ' if cost else ''}{_spelt(left)} {relation} {right} ;")
        return "\n".join(lines) + "\n"

    def value(self, true):
        """None unless the assignment is a solution."""
        cost = sum(cost for cost, constraint in self.soft if not _holds(constraint, true))
        if all(_holds(each, true) for each in self.hard) and cost < (self.top or cost + 1):
            return cost + _value(self.objective, true)
        return None

    def optimum(self):
        values = {self.value(true) for true in assignments(self.variables)} - {None}
        return (max if self.goal == "max" else min)(values, default=None)


def _value(polynomial, true):
    return sum(c * prod(literal in true for literal in factors) for c, factors in polynomial)


def _holds(constraint, true):
    left, relation, right = constraint
    return RELATIONS[relation](_value(left, true), right)


def _spelt(polynomial):
    return " ".join(
        f"{c:+} " + " ".join(f"{'~' * (literal < 0)}x{abs(literal)}" for literal in factors)
        for c, factors in polynomial
    )


def solved(path, capsys, proof=None):
    """The exit code and the output, without the cost of a process."""
    settings = {name: option.default for name, option in PROGRAM_OPTIONS.items()}
    driver = PbDriver(settings, {"pre": True}, proof)
    driver.run(str(path))
    return driver.print_answer(), capsys.readouterr().out


def lines_of(kind, output):
    return [line[2:] for line in output.splitlines() if line.startswith(f"{kind} ")]


def printed_literals(output):
    return [int(word.replace("x", "")) for word in " ".join(lines_of("v", output)).split()]
