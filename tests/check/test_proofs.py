from threading import Event

from hacklab.check.proofs import SHORT_PROOF, Proofs
from hacklab.check.trial import Trial
from tests.check.reading import compiling

FOUR = [[1, 2], [-1, 2], [1, -2], [-1, -2]]


@compiling
def test_each_long_proof_of_a_batch_gets_its_own_verdict(tmp_path, monkeypatch):
    monkeypatch.setattr("hacklab.check.proofs.LONGEST_IN_PYTHON", 0)
    padding = "1 2 0\n" * SHORT_PROOF
    cases = [(FOUR, "2 0\n0\n"), (FOUR[:3], "-2 0\n"), (FOUR[:3], "2 0\n"), (FOUR, "1 2 0\n")]
    for number, (_, steps) in enumerate(cases):
        (tmp_path / f"{number}.proof").write_text(padding + steps)
    proofs = Proofs([Trial(clauses) for clauses, _ in cases], tmp_path, Event())
    assert proofs.verdict(0, refutes=True)[0] == "verified"
    assert "(¬2)" in proofs.verdict(1, refutes=False)[1]
    assert proofs.verdict(2, refutes=False)[0] == "verified"
    # A proof that was good enough for an unfinished run is not therefore a refutation.
    assert proofs.verdict(3, refutes=False)[0] == "verified"
    assert "no contradiction" in proofs.verdict(3, refutes=True)[1]
