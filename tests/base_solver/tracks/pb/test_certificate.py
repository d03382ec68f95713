"""Whichever encodings and searches lead to an answer, its certificate is accepted."""

import pytest

from base_solver.tracks.pb import unary
from tests.base_solver.formulas import run_program
from tests.verifiers.veripb import NO_BDD, VARIANTS, certified, checked


@pytest.mark.parametrize("variant", VARIANTS)
def test_random_problems_get_a_certificate_of_the_truth(variant, tmp_path, capsys, monkeypatch):
    for change in VARIANTS[variant]:
        monkeypatch.setattr(*change)
    kinds = set()
    for seed in range(40):
        instance, proof, truth = certified(f"{variant} {seed}", tmp_path, capsys)
        assert checked(instance, proof) == f"s VERIFIED {truth}", instance.read_text()
        kinds.add(truth.split()[0])
    assert kinds == {"SATISFIABLE", "UNSATISFIABLE", "BOUNDS"}


def test_a_fault_in_an_encoding_spoils_the_certificate(tmp_path, capsys, monkeypatch):
    right = unary._force_output

    def too_eager(formula, left, others, size, output):
        right(formula, left, others, size, output)
        formula.add(-left[0], output)

    monkeypatch.setattr(*NO_BDD)
    monkeypatch.setattr(unary, "_force_output", too_eager)
    rejected = 0
    for seed in range(20):
        instance, proof, truth = certified(seed, tmp_path, capsys)
        found = checked(instance, proof)
        assert found == f"s VERIFIED {truth}" or found.endswith("s NOT VERIFIED")
        rejected += found.endswith("s NOT VERIFIED")
    assert rejected >= 5


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("min: 1 x1 x2 ;\n1 x1 >= 1 ;", "products"),
        ("soft: ;\n[2] 1 x1 >= 1 ;", "soft constraints"),
        ("1 x1 1 x2 != 1 ;", "the relation !="),
        ("1 a >= 2 ;", "the name 'a'"),
    ],
)
def test_what_the_format_cannot_express_is_named(text, reason, tmp_path):
    (tmp_path / "f.opb").write_text(text)
    done = run_program(tmp_path / "f.opb", f"-proof={tmp_path / 'proof'}")
    assert done.returncode in (10, 20, 30)
    assert f"cannot express {reason}" in done.stderr
    assert not (tmp_path / "proof").read_text()


def test_the_encodings_variables_avoid_the_names_of_the_file(tmp_path):
    rows = ["3 y4 2 y5 2 y6 1 y7 1 y_8 = 5 ;", "2 y4 3 y5 1 y6 2 y7 4 y_8 = 8 ;"]
    (tmp_path / "f.opb").write_text("\n".join(["min: 1 y4 2 y5 1 y6 1 y7 1 y_8 ;", *rows]))
    run_program(tmp_path / "f.opb", f"-proof={tmp_path / 'proof'}")
    assert "y__6" in (tmp_path / "proof").read_text()
    assert checked(tmp_path / "f.opb", tmp_path / "proof") == "s VERIFIED BOUNDS 3 <= obj <= 3"
