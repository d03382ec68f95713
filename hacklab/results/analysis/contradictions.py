"""One solver's verified answer refutes what another answered about the same instance."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from hacklab.common.long_integers import figure
from hacklab.common.words import Answer, Verdict
from hacklab.results.run import Run

_REFUTABLE = frozenset((Answer.UNSAT, Answer.OPTIMUM))


class Model(NamedTuple):
    """That a verified model exists, who found it, and what it is worth."""

    instance_id: str
    solver: str
    objective: int | None


def models_in(runs: Iterable[Run]) -> list[Model]:
    """One for each instance and value."""
    finders = {(run.key.instance_id, run.objective): run.solver for run in runs if run.has_model}
    return [Model(instance, solver, objective) for (instance, objective), solver in finders.items()]


def refute(runs: Iterable[Run], models: Iterable[Model]) -> list[Run]:
    """The runs, with each answer that one of the models contradicts marked wrong."""
    best: dict[str, Model] = {}
    for model in models:
        known = best.setdefault(model.instance_id, model)
        if model.objective is not None and (
            known.objective is None or model.objective < known.objective
        ):
            best[model.instance_id] = model
    return [
        _judged(run, best[run.key.instance_id])
        if run.answer in _REFUTABLE and run.key.instance_id in best
        else run
        for run in runs
    ]


def refute_unproved_sat(runs: list[Run]) -> list[Run]:
    """Where no model shows SAT, that answer may be unchecked, and a verified UNSAT refutes it."""
    provers = {
        run.key.instance_id: run.solver
        for run in runs
        if run.answer is Answer.UNSAT and run.verdict is Verdict.VERIFIED
    }

    def judged(run: Run) -> Run:
        is_open = run.answer is Answer.SAT and run.verdict is Verdict.UNVERIFIED
        if not (is_open and (prover := provers.get(run.key.instance_id))):
            return run
        reason = f"it answered SAT, but {prover} answered UNSAT and that was verified"
        return replace(run, verdict=Verdict.WRONG, reason=reason)

    return list(map(judged, runs))


def _judged(run: Run, model: Model) -> Run:
    if not run.verdict.stands:
        return run
    if run.answer is Answer.UNSAT:
        reason = f"it answered UNSAT, but {model.solver} answered SAT and that was verified"
    elif (
        run.objective is not None
        and model.objective is not None
        and model.objective < run.objective
    ):
        said, found = (figure(run.sign * cost) for cost in (run.objective, model.objective))
        reason = (
            f"it called {said} optimal, but {model.solver} found a verified model of value {found}"
        )
    else:
        return run
    return replace(run, verdict=Verdict.WRONG, reason=reason)
