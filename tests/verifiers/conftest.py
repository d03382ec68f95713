import subprocess

import pytest

from hacklab.common import native
from hacklab.verifiers.proof import SOURCE
from tests.verifiers.proofs import UNCHECKED, VALID, as_line


@pytest.fixture
def check(tmp_path):
    """Runs the checker's program directly: thousands of proofs would be slow through the sandbox.

    Gives VALID, the reason for a rejection, or UNCHECKED and the reason for that.
    """
    program = native.compiled(SOURCE)
    if program is None:
        pytest.skip("no C++ compiler")

    def check(clauses, proof, prefix=(), claim=None):
        highest = max((abs(literal) for clause in clauses for literal in clause), default=0)
        lines = [*([kind, *variables] for kind, variables in prefix), *clauses]
        body = "".join(as_line([*line, 0]) for line in lines)
        (tmp_path / "cnf").write_text(f"p cnf {highest} {len(clauses)}\n{body}")
        (tmp_path / "proof").write_bytes(proof)
        claimed = [] if claim is None else [str(claim).lower()]
        done = subprocess.run(
            [program, "cnf", "proof", *claimed], cwd=tmp_path, capture_output=True
        )
        reason, status = (line[2:] for line in done.stdout.decode().splitlines()[-2:])
        results = {
            (0, "VERIFIED"): VALID,
            (1, "NOT VERIFIED"): reason,
            (2, "UNSUPPORTED"): UNCHECKED + reason,
        }
        return results[done.returncode, status]

    return check
