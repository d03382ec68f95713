"""Writes a pseudo-Boolean problem in the restricted form, which is all that many solvers read.

Each model of the problem extends to exactly one of the restricted one, at the same cost.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from hacklab.formats.opb import NEGATED_MARK
from hacklab.formats.pb_problem import Constraint, PbProblem, Product, Term, numbered_names


def write_opb(problem: PbProblem, path: Path) -> None:
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(f"{line}\n" for line in _lines(restricted(problem)))


def names_in_order(problem: PbProblem) -> list[str]:
    """The names behind x1, x2, ... of the restricted form, which may go on with new variables."""
    return sorted(problem.names, key=natural_order)


def restricted(problem: PbProblem) -> PbProblem:
    """With x1 to xN, `>=` and `=`, `min:`, no repeated term, and `~` only inside products."""
    rewriter = _Rewriter(problem)
    for constraint in problem.constraints:
        rewriter.add(constraint)
    objective = None
    if problem.objective is not None:
        stated = _negative(problem.objective) if problem.maximise else problem.objective
        objective = rewriter.objective(stated)
    costs = sum(each.cost or 0 for each in problem.constraints)
    return PbProblem(
        names=numbered_names(rewriter.variables),
        constraints=rewriter.constraints,
        objective=objective,
        negated=problem.maximise or problem.negated,
        weighted=problem.weighted,
        top=(problem.top or costs + 1) if problem.weighted else None,
    )


class _Rewriter:
    def __init__(self, problem: PbProblem) -> None:
        places = {name: place for place, name in enumerate(names_in_order(problem), 1)}
        self._renamed = {old: places[name] for old, name in enumerate(problem.names, 1)}
        self._renamed |= {-old: -new for old, new in self._renamed.items()}
        self.variables = problem.variables
        self.constraints: list[Constraint] = []

    def add(self, constraint: Constraint) -> None:
        terms, constant = self._tidy(constraint.terms)
        relation, bound, cost = constraint.relation, constraint.bound - constant, constraint.cost
        if relation == "!=":
            self._add_unequal(terms, bound, cost)
            return
        if relation in ("<=", "<"):
            terms, bound = _negative(terms), -bound
        bound += relation in ("<", ">")
        self.constraints.append(Constraint(terms, "=" if relation == "=" else ">=", bound, cost))

    def objective(self, stated: Sequence[Term]) -> list[Term]:
        """The form has no constant term, so a variable that is always true carries it."""
        terms, constant = self._tidy(stated)
        if constant:
            true = self._new()
            self.constraints.append(Constraint([(1, true)], ">=", 1))
            terms.append((constant, true))
        return terms

    def _add_unequal(self, terms: list[Term], bound: int, cost: int | None) -> None:
        """`above` is true just when the sum is above `bound`; if not, the sum must be below."""
        above, negative = self._new(), _negative(terms)
        reach = sum(abs(coefficient) for coefficient, _ in terms) + abs(bound) + 1
        self.constraints += [
            Constraint([*terms, (-reach, above)], ">=", bound + 1 - reach),
            Constraint([*negative, (reach, above)], ">=", -bound),
            Constraint([*negative, (reach, above)], ">=", 1 - bound, cost),
        ]

    def _tidy(self, terms: Iterable[Term]) -> tuple[list[Term], int]:
        """The same sum, and a constant. A term that cancels stays, to keep its variable."""
        sums: dict[Product, int] = {}
        constant, renamed = 0, self._renamed
        for coefficient, stated in terms:
            product: Product = (renamed[stated[0]],)
            if len(stated) > 1:
                product = tuple(sorted({renamed[each] for each in stated}, key=_by_variable))
            if len(product) == 1 and product[0] < 0:
                constant += coefficient
                sums[-product[0],] = sums.get((-product[0],), 0) - coefficient
            else:
                sums[product] = sums.get(product, 0) + coefficient
        if not sums:  # The form has no empty sum.
            self.variables = max(self.variables, 1)
            sums[1,] = 0
        return [(coefficient, product) for product, coefficient in sums.items()], constant

    def _new(self) -> Product:
        self.variables += 1
        return (self.variables,)


def _negative(terms: Iterable[Term]) -> list[Term]:
    return [(-coefficient, product) for coefficient, product in terms]


def _by_variable(literal: int) -> tuple[int, int]:
    return abs(literal), literal


def natural_order(name: str) -> tuple[str, str]:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name), name


def _lines(problem: PbProblem) -> Iterator[str]:
    yield _header(problem)
    if problem.negated:
        yield NEGATED_MARK
    if problem.weighted:
        yield f"soft: {problem.top} ;"
    if problem.objective is not None:
        yield f"min: {_sum(problem.objective)} ;"
    for terms, relation, bound, cost in problem.constraints:
        yield f"{f'[{cost}] ' if cost else ''}{_sum(terms)} {relation} {bound} ;"


def _header(problem: PbProblem) -> str:
    """Without 2024's `#equal=` and `intsize=`, which clasp refuses."""
    header = f"* #variable= {problem.variables} #constraint= {problem.clauses}"
    if products := set(problem.products()):
        header += f" #product= {len(products)} sizeproduct= {sum(map(len, products))}"
    if problem.weighted:
        soft = [each.cost for each in problem.constraints if each.cost]
        costs = soft or [1]  # These hints must be positive.
        header += f" #soft= {len(soft)} mincost= {min(costs)} maxcost= {max(costs)}"
        header += f" sumcost= {sum(costs)}"
    return header


def _sum(terms: Iterable[Term]) -> str:
    return " ".join(
        f"{coefficient:+d} x{product[0]}"
        if len(product) == 1
        else f"{coefficient:+d} {' '.join(f'x{n}' if n > 0 else f'~x{-n}' for n in product)}"
        for coefficient, product in terms
    )
