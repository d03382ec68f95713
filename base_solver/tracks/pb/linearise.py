"""From the file's problem to inequalities and one sum to minimise."""

from __future__ import annotations

from .certificate import derive
from .formula import Formula
from .linear import AtLeast, Sum, Terms, at_least, implied_units, negated, normal_sum
from .problem import Constraint, Polynomial, Problem, Product


def linearise(problem: Problem, formula: Formula) -> tuple[list[AtLeast], Sum]:
    """The units that the inequalities imply go to `formula`, and occur in neither result."""
    linear = Linearisation(formula)
    for constraint in problem.hard:
        linear.inequalities += linear.inequalities_of(constraint)
    objective = linear.terms_of(problem.objective)
    objective += [(cost, linear.violation_of(constraint)) for cost, constraint in problem.soft]
    units = implied_units(linear.inequalities)
    for unit in sorted(units):
        formula.add(unit)
    simplified = [at_least(terms, degree, units) for terms, degree in linear.inequalities]
    formula.note(derive.simplification, simplified, units)
    return [each for each in simplified if each.degree], normal_sum(objective, units)


class Linearisation:
    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.inequalities: list[AtLeast] = []
        self.products: dict[Product, int] = {}

    def terms_of(self, polynomial: Polynomial) -> Terms:
        return [(coefficient, self._literal_of(product)) for coefficient, product in polynomial]

    def inequalities_of(self, constraint: Constraint) -> list[AtLeast]:
        terms, relation, right = self.terms_of(constraint.left), *constraint[1:]
        gap = 0 if relation in (">=", "<=", "=") else 1
        if relation in (">=", ">"):
            return [at_least(terms, right + gap)]
        below = at_least(negated(terms), -right + gap)
        if relation in ("<=", "<"):
            return [below]
        above = at_least(terms, right + gap)
        if relation == "=":
            return [above, below]
        is_above = self.formula.new_variable()
        return [unless(-is_above, above), unless(is_above, below)]

    def violation_of(self, constraint: Constraint) -> int:
        """A literal that is true if the constraint is violated, and otherwise may be false."""
        parts = self.inequalities_of(constraint)
        if len(parts) == 1 and len(parts[0].terms) == 1 and parts[0].degree == 1:
            return -parts[0].terms[0][1]
        violated = self.formula.new_variable()
        self.inequalities += [unless(violated, part) for part in parts]
        return violated

    def _literal_of(self, product: Product) -> int:
        """Each distinct product gets a variable that is true exactly if all its factors are."""
        if len(product) == 1:
            return product[0]
        factors = tuple(sorted(set(product)))
        if factors not in self.products:
            self.products[factors] = both = self.formula.new_variable()
            clauses = [[both, *(-factor for factor in factors)]]
            clauses += [[-both, factor] for factor in factors]
            self.inequalities += [at_least([(1, each) for each in c], 1) for c in clauses]
        return self.products[factors]


def unless(excuse: int, inequality: AtLeast) -> AtLeast:
    """Holds if the inequality does, or the new literal `excuse` is true."""
    return AtLeast([(inequality.degree, excuse), *inequality.terms], inequality.degree)
