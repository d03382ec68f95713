"""Cliques and cores rewrite the objective. Neither may change what a wanted model costs."""

from random import Random

from base_solver import Solver
from base_solver.tracks.pb.bounds import Bounds
from base_solver.tracks.pb.cliques import use_cliques
from base_solver.tracks.pb.cores import CoreSearch
from base_solver.tracks.pb.descent import Descent
from base_solver.tracks.pb.encode import encode_all
from base_solver.tracks.pb.formula import Formula
from base_solver.tracks.pb.linear import Sum, at_least, total
from base_solver.tracks.pb.swaps import Swaps
from tests.base_solver.tracks.pb.problems import assignments, weight_in

VARIABLES = 9


class Covering:
    def __init__(self, seed):
        random = Random(seed)
        variables = range(1, VARIABLES + 1)
        self.terms = [(random.randint(1, 1 + seed % 9), v) for v in variables]
        self.inequalities = []
        for _ in range(6):
            chosen = random.sample(variables, random.randint(2, 7))
            self.inequalities.append(at_least([(1, v) for v in chosen], len(chosen) * 2 // 3))
        self.optimum = min(
            weight_in(true, self.terms)
            for true in assignments(VARIABLES)
            if all(weight_in(true, terms) >= degree for terms, degree in self.inequalities)
        )
        self.formula = Formula(Solver(), VARIABLES)
        encode_all(self.formula, self.inequalities)

    def bounds(self, lower=0):
        def cost(model):
            return weight_in(set(model), self.terms)

        return Bounds(lower, total(self.terms) + 1, cost, lambda *_: None)


def test_the_descent_finishes_from_wherever_the_cores_stop():
    rewritten = 0
    for seed in range(60):
        problem = Covering(seed)
        bounds = problem.bounds()
        cores = CoreSearch(problem.formula, problem.terms, bounds)
        for _ in range(1 + seed % 7):
            cores.run(300)
        assert bounds.lower <= problem.optimum
        if not bounds.have_met:
            rewritten += bounds.lower > 0
            copy = problem.formula.copy_to(Solver(), problem.formula.extent())
            Descent(copy, cores.remaining_objective(copy), bounds).run(10**6)
        assert bounds.have_met
        assert bounds.upper == problem.optimum
    assert rewritten > 20


def test_cliques_raise_the_constant_and_keep_the_optimum():
    raised = 0
    for seed in range(40):
        problem = Covering(seed)
        objective = use_cliques(problem.formula, problem.inequalities, Sum(problem.terms, 0))
        raised += objective.constant > 0
        bounds = problem.bounds(objective.constant)
        Descent(problem.formula, objective, bounds).run(10**6)
        assert (bounds.lower, bounds.upper) == (problem.optimum, problem.optimum)
    assert raised > 20


def test_swaps_get_from_the_worst_model_to_the_best():
    for seed in range(10):
        problem = Covering(seed)
        bounds = problem.bounds()
        bounds.offer(list(range(1, VARIABLES + 1)))
        Swaps(problem.formula, problem.terms, bounds).run(30_000)
        assert bounds.upper == problem.optimum
