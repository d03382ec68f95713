"""Renames and reorders a pseudo-Boolean problem. Every model keeps its value."""

from collections.abc import Sequence
from dataclasses import replace

from hacklab.formats.pb_problem import PbProblem, Term, numbered_names
from hacklab.suites.generate.rng import Rng


def permuted_pb(problem: PbProblem, rng: Rng) -> PbProblem:
    # Flipping a variable of the objective would leave a constant there, which OPB cannot hold.
    kept = {abs(literal) for _, product in problem.objective or () for literal in product}
    signs = [1 if number in kept else rng.sign() for number in range(problem.variables + 1)]

    def permuted(terms: Sequence[Term]) -> list[Term]:
        return [
            (coefficient, tuple(literal * signs[abs(literal)] for literal in product))
            for coefficient, product in rng.shuffled(terms)
        ]

    constraints = rng.shuffled(problem.constraints)
    return replace(
        problem,
        names=rng.shuffled(numbered_names(problem.variables)),
        constraints=[each._replace(terms=permuted(each.terms)) for each in constraints],
        objective=None if problem.objective is None else permuted(problem.objective),
    )
