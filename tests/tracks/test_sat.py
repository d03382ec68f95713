import sys

import pytest

from hacklab.common.words import Answer, Verdict
from hacklab.formats.dimacs import Cnf, write_dimacs
from hacklab.running.process import Ending, Execution
from hacklab.tracks.judgement import Attempt, ProofDuty
from hacklab.tracks.rules.rules import PROOF_FILE, Call, rules_named
from hacklab.tracks.track import track_named
from hacklab.verifiers.proof import ProofChecker
from tests.verifiers.proofs import all_signs

TRACK = track_named("sat")
MODEL, UNSAT = "s SATISFIABLE\nv 1 0\n", "s UNSATISFIABLE\n"
OFF, PEER, HACK = ProofDuty.OFF, ProofDuty.OPTIONAL, ProofDuty.REQUIRED


@pytest.fixture
def finished(tmp_path):
    """The attempt and execution of a run that printed `output`."""

    def finished(output, clauses=((1,),), proof=None, rules="default", asked=None, **ended):
        write_dimacs(Cnf.from_clauses(clauses), tmp_path / "cnf")
        (tmp_path / "out").write_text(output)
        if proof is not None:
            (tmp_path / PROOF_FILE).write_text(proof)
        call = Call(tmp_path / "cnf", tmp_path, timeout=10, memory_mb=100)
        usual = {"ending": Ending.EXITED, "exit_code": 0, "signal": None, "cpu": 1, "wall": 1}
        files = {"output": tmp_path / "out", "errors": tmp_path / "out"}
        execution = Execution(**usual | files | ended, memory_mb=1)
        return Attempt(call, rules_named(rules), **asked or {}), execution

    return finished


def killed(signal):
    return {"ending": Ending.SIGNALLED, "exit_code": None, "signal": signal}


@pytest.mark.parametrize(
    ("output", "ended", "verdict", "reason"),
    [
        (MODEL, {}, Verdict.VERIFIED, "satisfies"),
        (MODEL, {"wall": 15}, Verdict.VERIFIED, "satisfies"),
        (MODEL, killed(11), Verdict.VERIFIED, "satisfies"),
        (MODEL, {"rules": "sat2003", **killed(11)}, Verdict.CRASH, "SIGSEGV"),
        (MODEL, {"ending": Ending.TIMEOUT}, Verdict.TIMEOUT, "CPU"),
        (MODEL, {"cpu": 10.1}, Verdict.TIMEOUT, "after the time limit"),
        (MODEL, {"ending": Ending.MEMOUT}, Verdict.MEMOUT, "memory"),
        ("", {"ending": Ending.WALL_TIMEOUT}, Verdict.TIMEOUT, "wall"),
        ("", {"ending": Ending.DISK_LIMIT}, Verdict.UNKNOWN, "disk limit"),
        ("", killed(9), Verdict.CRASH, "SIGKILL"),
        ("", {"exit_code": 3, "tail": "a\nIndexError: 7"}, Verdict.CRASH, "a | IndexError: 7"),
        ("", {**killed(6), "tail": "what():  std::bad_alloc"}, Verdict.MEMOUT, "memory"),
        ("c out of memory\ns UNKNOWN\n", {}, Verdict.MEMOUT, "memory"),
        ("s UNKNOWN\n", {}, Verdict.UNKNOWN, "answered UNKNOWN"),
        ("BZh9 noise", {}, Verdict.UNKNOWN, "no `s` line"),
        ("s SATISFIABLE\nv -1 0\n", {}, Verdict.WRONG, "clause 1"),
        (UNSAT, {"asked": {"known": Answer.SAT}}, Verdict.WRONG, "is satisfiable"),
    ],
)
def test_endings_are_told_apart(finished, output, ended, verdict, reason):
    judgement = TRACK.judge(*finished(output, **ended))
    assert judgement.verdict is verdict
    assert reason in judgement.reason


@pytest.mark.parametrize(
    ("proof", "duty", "rules", "verdict"),
    [
        ("2 0\n0\n", HACK, "default", Verdict.VERIFIED),
        ("0\n", PEER, "default", Verdict.WRONG),
        ("0\n", HACK, "sat2003", Verdict.WRONG),
        ("0\n", OFF, "default", Verdict.UNVERIFIED),
        (None, HACK, "default", Verdict.UNKNOWN),
        ("", HACK, "default", Verdict.UNKNOWN),
        ("%RESA32 2 4", HACK, "default", Verdict.UNKNOWN),
        ("%RESA32 2 4", PEER, "default", Verdict.UNVERIFIED),
        (None, PEER, "default", Verdict.UNVERIFIED),
        ("", PEER, "default", Verdict.UNVERIFIED),
        (None, PEER, "sat2024", Verdict.UNKNOWN),
    ],
)
def test_an_unsat_answer_is_worth_its_proof(finished, proof, duty, rules, verdict):
    run = finished(UNSAT, all_signs(2), proof, rules, {"duty": duty}, exit_code=20)
    judgement = TRACK.judge(*run)
    assert (judgement.answer, judgement.verdict) == (Answer.UNSAT, verdict)
    assert not judgement.needs_check


@pytest.mark.parametrize(
    ("printed", "duty", "verdict"),
    [
        ("2 0\n0\n", PEER, Verdict.VERIFIED),
        ("restarts:\n0\n", PEER, Verdict.UNVERIFIED),
        ("2 0\n0\n", HACK, Verdict.UNKNOWN),
    ],
)
def test_a_printed_proof_can_only_help_a_peer(finished, printed, duty, verdict):
    run = finished(printed + UNSAT, all_signs(2), asked={"duty": duty})
    assert TRACK.judge(*run).verdict is verdict


def test_an_empty_proof_is_enough_where_propagation_refutes(finished):
    run = finished(UNSAT, [[1], [-1]], "", asked={"duty": HACK})
    assert TRACK.judge(*run).verdict is Verdict.VERIFIED


@pytest.mark.parametrize(("rules", "verdict"), [("default", "unverified"), ("sat2024", "unknown")])
def test_a_check_without_a_verdict_counts_as_the_rules_say(finished, rules, verdict):
    run = finished(UNSAT, all_signs(2), "2 0\n", rules, {"duty": HACK})
    assert TRACK.judge(*run, ProofChecker((sys.executable, "-c", "pass"))).verdict == verdict


def test_reading_leaves_the_proof_to_a_later_check(finished):
    attempt, execution = finished("c signature: conflicts=2\n" + UNSAT, all_signs(2), "2 0\n")
    read = TRACK.read(attempt, execution)
    assert (read.verdict, read.needs_check) == (Verdict.UNVERIFIED, True)
    checked = TRACK.check(attempt, read, ProofChecker())
    assert (checked.verdict, checked.signature) == (Verdict.VERIFIED, {"conflicts": 2})


def test_a_timeout_keeps_its_counters(finished):
    run = finished("c counters: glue=3\ns UNKNOWN\n", ending=Ending.TIMEOUT)
    assert TRACK.read(*run).counters == {"glue": 3}


def test_minisats_dialect_is_judged_like_any_other(finished, tmp_path):
    (tmp_path / "result").write_text("SAT\n1 0\n")
    run = finished("SATISFIABLE\n", rules="sat2003", asked={"dialect": "minisat"}, exit_code=10)
    assert TRACK.judge(*run).verdict is Verdict.VERIFIED
