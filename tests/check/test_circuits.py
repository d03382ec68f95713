from hacklab.check import formulas
from hacklab.check.circuits import miter, with_equivalences
from hacklab.formats.dimacs import Cnf
from hacklab.suites.generate.rng import Rng
from hacklab.verifiers.model import quick_model


def has_model(clauses):
    return quick_model(Cnf.from_clauses(clauses)) is not None


def test_a_miter_has_a_model_only_if_a_fault_was_planted(monkeypatch):
    answers = [has_model(miter(Rng(seed), 4, 6)) for seed in range(40)]
    assert 8 < sum(answers) < 32
    below = Rng.below
    monkeypatch.setattr(Rng, "sign", lambda rng: 1 if rng.word() & 1 else -1)
    monkeypatch.setattr(Rng, "below", lambda rng, bound: 0 if bound == 2 else below(rng, bound))
    assert not any(has_model(miter(Rng(seed), 4, 8)) for seed in range(40))


def test_further_names_for_variables_keep_the_answer():
    for seed, clauses in enumerate(formulas.tiny(40)[8:]):
        renamed = with_equivalences(clauses, Rng(seed), rings=3)
        assert len(renamed) >= len(clauses) + 4
        assert has_model(renamed) == has_model(clauses)
