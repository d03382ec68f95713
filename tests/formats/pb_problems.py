"""Random pseudo-Boolean files, with a brute force that never sees the reader's work."""

import operator
import random
from dataclasses import dataclass
from itertools import product
from math import prod

RELATIONS = {
    **{">=": operator.ge, "=": operator.eq, "<=": operator.le, ">": operator.gt},
    **{"<": operator.lt, "!=": operator.ne, "≥": operator.ge, "≤": operator.le, "≠": operator.ne},
}
NAMES = ["x1", "x2", "x10", "x0", "v7", "_tmp", '"a; b"', "größe"]


@dataclass
class Made:
    text: str
    names: list
    constraints: list
    head: str
    objective: list
    top: int | None

    def cost(self, values):
        """None if it is no model; 0 for a model of a decision problem."""

        def total(terms):
            return sum(c * prod(values[name] == sign for name, sign in p) for c, p in terms)

        broken = [w for t, r, b, w in self.constraints if not RELATIONS[r](total(t), b)]
        if None in broken or (self.top and sum(broken) >= self.top):
            return None
        return sum(broken) + total(self.objective) * (-1 if self.head == "max" else 1)

    def costs(self):
        return [(values, self.cost(values)) for values in assignments(self.names)]

    def model_costs(self):
        return sorted(cost for _, cost in self.costs() if cost is not None)


def assignments(names):
    return [dict(zip(names, bits, strict=True)) for bits in product((0, 1), repeat=len(names))]


def made(seed, scales=(1, 1, 10**30)):
    rng = random.Random(seed)
    pool, scale = rng.sample(NAMES, rng.randint(1, 4)), rng.choice(scales)
    longest, head = rng.choice((1, 1, 3)), rng.choice(("", "min", "max", "soft"))

    def number():
        return rng.randint(-3, 3) * scale + rng.choice((0, 0, 1))

    def terms():
        return [
            (number(), [(rng.choice(pool), rng.random() < 0.7) for _ in range(length)])
            for length in rng.choices(range(1, longest + 1), k=rng.randint(0, 4))
        ]

    def spelt(terms):
        return rng.choice((" ", "\t", "\n ")).join(
            f"{c:+d}{rng.choice((' ', '*', ' * ', '  '))}"
            + " ".join("~" * (not sign) + name for name, sign in p)
            for c, p in terms
        )

    def cost():
        return rng.choice((None, 1, 2, 3 * scale)) if head == "soft" else None

    constraints = [
        (terms(), rng.choice(list(RELATIONS)), number(), cost()) for _ in range(rng.randint(1, 3))
    ]
    objective = terms() if head in ("min", "max") else []
    top = rng.choice((None, 2, 4)) if head == "soft" else None
    lines = [f"{head}: {top or spelt(objective)};"] if head else []
    lines += [f"{f'[{w}]' if w else ''}{spelt(t)} {r}{b};\n* c" for t, r, b, w in constraints]
    used = {name for t in [objective, *(c[0] for c in constraints)] for _, p in t for name, _ in p}
    return Made("\n".join(lines), sorted(used), constraints, head, objective, top)


def saved(folder, text, name="a.opb"):
    path = folder / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path
