"""Makes a failing trial as small as it will go.

A search is chaotic: a smaller formula may fail where a nearer one does not. So each round draws
cuts of many sizes, and takes the smallest that still fails in the same way.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from hacklab.check.findings import Kind
from hacklab.check.formulas import TINY
from hacklab.check.trial import Failure, Mode, Question, Result, Runner, Trial
from hacklab.suites.generate.rng import Rng

ROUNDS = 30
COSTLY_ROUNDS = 2
LITTLE_PATIENCE = 0.03
# Work is counted in clauses and conflicts, summed over all that is tried.
WORK = 150_000
WORK_PER_SIZE = 20
MOST_WORK = 1_000_000
WORK_PER_ROUND = 500
SLOWNESS = {Mode.INTERPRETED: 15, Mode.PROGRAM: 20}


def shrink(found: Result, runner: Runner, others: Sequence[Trial] = ()) -> Result:
    """`others` are tried first, in case the fault shows on one of these quick trials too."""
    assert found.failure
    if found.failure.at_import:
        return replace(found, trial=Trial(()))
    best = found
    if len(found.trial.clauses) > TINY and not found.failure.costly:
        quick = [each for each in others if len(each.clauses) <= len(found.trial.clauses)]
        best = _Search(found.failure, runner, WORK).first_alike(quick) or best
    # A large formula gets at least a few rounds.
    size = len(best.trial.clauses) + best.trial.conflicts
    search = _Search(found.failure, runner, min(WORK + WORK_PER_SIZE * size, MOST_WORK))
    rng, misses = Rng.seeded("shrinking", 0), 0
    for _ in range(COSTLY_ROUNDS if found.failure.costly else ROUNDS):
        cuts = [each for each in _cuts(best.trial, rng) if each.size < best.trial.size]
        smaller = search.first_alike(sorted(cuts, key=lambda trial: trial.size))
        best, misses = (smaller, 0) if smaller else (best, misses + 1)
        if search.work < 0 or misses > (len(best.trial.clauses) > TINY):
            break
    return search.confirmed(_renumbered(best.trial)) or search.confirmed(best.trial) or found


class _Search:
    def __init__(self, failure: Failure, runner: Runner, work: int) -> None:
        self._failure, self._runner = failure, runner
        self.work = work // SLOWNESS.get(runner.mode, 1)

    def first_alike(self, trials: Sequence[Trial]) -> Result | None:
        """A short wait is enough to choose by, since the last choice is confirmed."""
        patience = LITTLE_PATIENCE if self._failure.kind is Kind.ENDLESS else 1.0
        self.work -= WORK_PER_ROUND
        for result in self._runner.run(trials, patience):
            self.work -= len(result.trial.clauses) + result.conflicts
            if self._is_alike(result):
                return result
            if self.work < 0:
                break
        return None

    def confirmed(self, trial: Trial) -> Result | None:
        return next(filter(self._is_alike, self._runner.run([trial])), None)

    def _is_alike(self, result: Result) -> bool:
        return result.failure is not None and result.failure.is_like(self._failure)


def _cuts(trial: Trial, rng: Rng) -> Iterator[Trial]:
    yield from _plainer(trial)
    count = len(trial.clauses)
    literals = sorted({literal for clause in trial.clauses for literal in clause})
    is_tiny = count <= TINY
    for place in rng.sample(range(count), count if is_tiny else 4):
        yield _without(trial, {place})
    for literal in rng.sample(literals, min(len(literals), 24 if is_tiny else 4)):
        yield _assigned(trial, {literal})
    share = 2
    while count // share > 1:
        for _ in range(5 if is_tiny else 2):
            yield _without(trial, set(rng.sample(range(count), count // share)))
            variables = {abs(literal) for literal in rng.sample(literals, len(literals) // share)}
            yield _assigned(trial, {rng.sign() * variable for variable in sorted(variables)})
        share *= 2


def _plainer(trial: Trial) -> Iterator[Trial]:
    yield Trial(trial.clauses, trial.conflicts)
    yield Trial(trial.clauses, trial.conflicts, {"pre": "false"})
    yield replace(trial, questions=())
    yield replace(trial, learnt_limit=None)
    yield replace(trial, haste=0)
    for name in trial.options:
        yield replace(trial, options={k: v for k, v in trial.options.items() if k != name})
    for place, (after, assumptions) in enumerate(trial.questions):
        before, rest = trial.questions[:place], trial.questions[place + 1 :]
        yield replace(trial, questions=[*before, *rest])
        for dropped in assumptions:
            fewer = Question(after, [literal for literal in assumptions if literal != dropped])
            yield replace(trial, questions=[*before, fewer, *rest])


def _without(trial: Trial, places: set[int]) -> Trial:
    return replace(
        trial,
        clauses=[clause for place, clause in enumerate(trial.clauses) if place not in places],
        questions=[
            Question(after - sum(place < after for place in places), assumptions)
            for after, assumptions in trial.questions
        ],
    )


def _assigned(trial: Trial, true: set[int]) -> Trial:
    """With these literals true. Unlike dropping clauses, that keeps a formula unsatisfiable."""
    satisfied = {place for place, clause in enumerate(trial.clauses) if true.intersection(clause)}
    return _mapped(
        _without(trial, satisfied),
        lambda literals: [each for each in literals if true.isdisjoint((each, -each))],
    )


def _renumbered(trial: Trial) -> Trial:
    lists = [*trial.clauses, *(each.assumptions for each in trial.questions)]
    variables = sorted({abs(literal) for literals in lists for literal in literals})
    new = {sign * old: sign * to for to, old in enumerate(variables, 1) for sign in (1, -1)}
    return _mapped(trial, lambda literals: [new[literal] for literal in literals])


def _mapped(trial: Trial, change: Callable[[Sequence[int]], list[int]]) -> Trial:
    questions = [Question(after, change(assumptions)) for after, assumptions in trial.questions]
    return replace(trial, clauses=list(map(change, trial.clauses)), questions=questions)
