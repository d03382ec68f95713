import csv
import gzip
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from hacklab.common.errors import InputError
from hacklab.common.words import Verdict
from hacklab.formats.dimacs import Cnf, read_dimacs, write_dimacs
from hacklab.verifiers.proof import ProofChecker
from tests.verifiers.proofs import pigeonhole

CASES = Path(__file__).parent.parent / "cases" / "proofs"
VERDICTS = {"valid": Verdict.VERIFIED, "invalid": Verdict.WRONG}


def rows(table):
    return list(csv.DictReader(table.read_text().splitlines(), delimiter="\t"))


def check(tmp_path, instance, proof, checker=None):
    write_dimacs(read_dimacs(instance), tmp_path / "clean.cnf")
    return (checker or ProofChecker()).check_saved(tmp_path / "clean.cnf", proof)


def script(text):
    return (sys.executable, "-c", text)


@pytest.mark.parametrize("row", rows(CASES / "expected.tsv"), ids=lambda row: row["proof"])
def test_each_case_gets_its_verdict(tmp_path, row):
    found = check(tmp_path, CASES / row["cnf"], CASES / row["proof"])
    assert found.verdict is VERDICTS[row["expect"]]


def test_each_real_proof_gets_its_verdict(tmp_path, corpus):
    for row in rows(corpus / "proofs.tsv"):
        if (corpus / row["proof"]).stat().st_size < 1 << 20:
            found = check(tmp_path, corpus / row["cnf"], corpus / row["proof"])
            assert found.verdict is VERDICTS[row["verdict"]], row["proof"]


@pytest.mark.parametrize(
    "command",
    [
        "cadical CNF PROOF",
        "cadical --no-binary CNF PROOF",
        "cadical2 --lrat CNF PROOF",
        "cadical2 --lrat --no-binary CNF PROOF",
        "cadical2 --frat=1 CNF PROOF",
        "cadical2 --frat=2 --no-binary CNF PROOF",
        "cryptominisat5 CNF PROOF",
        "picosat -R PROOF CNF",
    ],
)
def test_other_solvers_proofs_pass(tmp_path, command):
    if not shutil.which(command.split()[0]):
        pytest.skip("the solver is not installed")
    write_dimacs(Cnf.from_clauses(pigeonhole(5)), tmp_path / "CNF")
    assert subprocess.run(command.split(), cwd=tmp_path, capture_output=True).returncode == 20
    assert check(tmp_path, tmp_path / "CNF", tmp_path / "PROOF").verdict is Verdict.VERIFIED


@pytest.mark.parametrize(
    ("proof", "unfinished", "clause"), [("1 2 3 4 0\n", True, None), ("1 2 0\n", False, (1, 2))]
)
def test_a_rejection_says_what_failed(tmp_path, proof, unfinished, clause):
    write_dimacs(Cnf.from_clauses(pigeonhole(4)), tmp_path / "cnf")
    (tmp_path / "proof").write_text(proof)
    found = check(tmp_path, tmp_path / "cnf", tmp_path / "proof")
    assert (found.verdict, found.unfinished, found.clause) == (Verdict.WRONG, unfinished, clause)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_saved_proof_may_be_packed_or_in_another_encoding(tmp_path, encoding, pack):
    (tmp_path / "proof").write_bytes(pack((CASES / "rup.drat").read_text().encode(encoding)))
    assert check(tmp_path, CASES / "rup.cnf", tmp_path / "proof").verdict is Verdict.VERIFIED


@pytest.mark.parametrize(
    ("program", "verdict"),
    [
        ("print('\\rs VERIFIED'); exit(1)", Verdict.VERIFIED),
        ("print('s NOT VERIFIED')", Verdict.WRONG),
        ("print('s TIMEOUT')", Verdict.UNVERIFIED),
        ("import sys; [open(p) for p in sys.argv[1:]]; print('c VERIFIED')", Verdict.VERIFIED),
    ],
)
def test_an_external_checker_is_taken_by_what_it_prints(tmp_path, program, verdict):
    checker = ProofChecker(script(program))
    assert check(tmp_path, CASES / "rup.cnf", CASES / "rup.drat", checker).verdict is verdict


def test_a_check_past_its_limit_decides_nothing(tmp_path):
    checker = ProofChecker(script("while True: pass"), timeout=0.2)
    found = check(tmp_path, CASES / "rup.cnf", CASES / "rup.drat", checker)
    assert found.verdict is Verdict.UNVERIFIED
    assert "limit" in found.reason


def test_a_missing_external_checker_is_refused_before_any_run():
    with pytest.raises(InputError, match="no-such-checker"):
        ProofChecker(("no-such-checker",)).prepare()


def test_a_faulty_first_line_of_an_external_checker_is_named(tmp_path):
    (tmp_path / "checker").write_bytes(b"#!/bin/sh\r\n")
    (tmp_path / "checker").chmod(0o755)
    with pytest.raises(InputError, match="carriage return"):
        ProofChecker((str(tmp_path / "checker"),)).prepare()


def test_without_a_compiler_a_proof_is_unverified(tmp_path, monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    found = check(tmp_path, CASES / "rup.cnf", CASES / "rup.drat")
    assert found.verdict is Verdict.UNVERIFIED
    assert "compiler" in found.reason
    assert found.no_checker
