import gzip
import json
import signal
import subprocess

import pytest

from tests.cli.processes import in_terminal, started
from tests.lab.fakes import UNSAT, append_to


@pytest.fixture(autouse=True)
def unsatisfiable(lab):
    (lab.root / "unsat.cnf").write_text(UNSAT)


def test_a_model_is_printed_checked_and_can_be_verified_later(hacklab, lab):
    said = hacklab("solve units/units2.cnf --option rfirst=5")
    assert said.code == 10
    assert {line[:2] for line in said.out.splitlines()} == {"c ", "s ", "v "}
    assert "\nc signature: restarts=" in said.out
    assert "\nc verified" in said.out
    (lab.root / "out").write_text(said.out)
    verified = hacklab("verify units/units2.cnf --output out --json")
    assert (verified.code, json.loads(verified.out)["verdict"]) == (0, "verified")
    assert hacklab("verify units/units3.cnf --output out").code == 1
    assert hacklab("verify units/units2.cnf --output out --exit-code 20 --rules sat2003").code == 1


def test_a_proof_is_written_and_verified(hacklab, lab):
    assert hacklab("solve unsat.cnf --no-pre --proof proof").code == 20
    assert hacklab("verify unsat.cnf --proof proof").out.startswith("UNSAT, verified")
    assert hacklab("verify units/units2.cnf --proof proof").code == 1
    hacklab("solve unsat.cnf --proof proof --text-proof")
    assert (lab.root / "proof").read_text().endswith("0\n")
    assert hacklab("solve unsat.cnf --proof ./unsat.cnf").code == 2
    assert (lab.root / "unsat.cnf").read_text() == UNSAT


def test_an_optimum_is_unverified_until_its_proof_is_checked(hacklab, lab):
    (lab.root / "least.opb").write_text("min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n")
    said = hacklab("solve least.opb --proof least.pbp")
    assert said.out.endswith("with value 2; no proof was checked\n")
    (lab.root / "out").write_text(said.out)
    checked = hacklab("verify least.opb --output out --proof least.pbp")
    assert checked.out.startswith("OPTIMUM, verified")


def test_explain_shows_the_search(hacklab):
    said = hacklab("solve unsat.cnf --no-pre --explain")
    assert said.code == 20
    assert "decide" in said.out


@pytest.mark.parametrize(
    ("solver", "code", "mention"),
    [("liar", 1, "wrong"), ("crasher", 1, "crashed"), ("quitter", 0, "")],
)
def test_other_endings(hacklab, solver, code, mention):
    said = hacklab(f"solve units/units2.cnf --hack {solver}")
    assert said.code == code
    assert mention in said.err


def test_packed_standard_input(lab):
    with started("solve", "-", stdin=subprocess.PIPE) as process:
        out, _ = process.communicate(gzip.compress(UNSAT.encode()))
    assert process.returncode == 20
    assert b"\ns UNSATISFIABLE\n" in out


def test_a_signal_reaches_the_solver_which_has_the_last_word(lab):
    (lab.root / "twin.sh").write_text(
        "#!/bin/sh\ntrap 'echo s UNKNOWN; exit' TERM\necho c ready\nwhile :; do sleep 0.1; done\n"
    )
    with started("solve", "unsat.cnf", "--hack", "twin") as process:
        assert process.stdout.readline() == b"c ready\n"
        process.send_signal(signal.SIGTERM)
        assert process.stdout.read() == b"s UNKNOWN\n"
        assert process.wait() == 0


def test_a_breakpoint_gets_the_terminal(lab):
    lab.hacks.new("mine")
    append_to(lab, "mine", "__init__.py", "breakpoint()\npass\n")
    words = ("solve", "unsat.cnf", "--hack", "mine", "--interpreted")
    code, seen = in_terminal(*words, typed=b"p 6 * 7 * 101\ncontinue\n")
    assert code == 20
    assert "(Pdb) " in seen
    assert "4242" in seen
