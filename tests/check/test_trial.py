import pytest

from hacklab.check import formulas
from hacklab.check.trial import Mode, read_trial, write_trial
from hacklab.common.errors import InputError


def test_a_trial_survives_its_file(tmp_path):
    trials = formulas.hurried(40, {"gap": (2000, 1)})
    assert any(each.questions for each in trials) and any("gap" in each.options for each in trials)
    for trial in trials:
        write_trial(trial, Mode.INTERPRETED, tmp_path / "x.cnf")
        again, mode = read_trial(tmp_path / "x.cnf")
        assert (again.clauses, again.calls, again.size) == (trial.clauses, trial.calls, trial.size)
        assert (again.options, again.haste, mode) == (trial.options, trial.haste, Mode.INTERPRETED)


def test_tiny_formulas_are_tiny_and_seeded():
    assert max(map(len, formulas.tiny(300))) <= formulas.TINY
    assert formulas.tiny(30) == formulas.tiny(30) != formulas.tiny(30, seed=1)


@pytest.mark.parametrize("how", ["{", "[]", "{}", '{"version": 2}', '{"questions": [[1, [0]]]}'])
def test_a_damaged_comment_is_refused(tmp_path, how):
    (tmp_path / "x.cnf").write_text(f"c hacklab check {how}\np cnf 1 1\n1 0\n")
    with pytest.raises(InputError, match="line 1"):
        read_trial(tmp_path / "x.cnf")
