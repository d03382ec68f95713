import pytest

from hacklab.check.lemmas import proof_fault

FOUR = [[1, 2], [-1, 2], [1, -2], [-1, -2]]


@pytest.mark.parametrize(
    ("clauses", "proof", "refutes", "fault"),
    [
        (FOUR, "2 0\n0", True, None),
        (FOUR, "", True, "no contradiction"),
        (FOUR, "0", True, "no contradiction"),
        (FOUR, "d -1 2 0\n2 0", True, "(2)"),
        ([*FOUR, [2, -1]], "d -1 2 0\n2 0", True, None),
        (FOUR, "3 1 0\n2 0", True, None),
        (FOUR[:3], "2 0\n1 0", False, None),
        (FOUR[:3], "-2 0", False, "(¬2)"),
        ([[1], [2, 3]], "-1 0", False, "(¬1)"),
        ([[1], [-1, 2, 3], [-3, 2], [-2, 4]], "d 1 0\n2 0", False, None),
        (FOUR, "two 0", True, "no clause"),
        (FOUR, "2", True, "no clause"),
        ([[]], "", True, None),
    ],
)
def test_every_step_is_checked(clauses, proof, refutes, fault):
    said = proof_fault(clauses, proof.encode().splitlines(), refutes)
    assert said is None if fault is None else fault in said
