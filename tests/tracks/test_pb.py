import shutil
import sys
from dataclasses import replace

import pytest

from hacklab.common.errors import InputError
from hacklab.common.words import Answer
from hacklab.formats.opb import read_opb
from hacklab.formats.opb_writer import write_opb
from hacklab.running.execution import Arrival, Command, Ending, Execution
from hacklab.running.limits import Limits
from hacklab.running.process import execute
from hacklab.solvers.external import WELL_KNOWN
from hacklab.tracks.judgement import Attempt, ProofDuty
from hacklab.tracks.pb import TRACK
from hacklab.tracks.rules.rules import PROOF_FILE, Call
from hacklab.verifiers.proof import ProofChecker
from tests.formats.pb_problems import made, saved

F = "+1 x1 +1 x2 >= 1 ;\n-1 x1 +1 x3 >= 0 ;\n"
U = "+1 x1 >= 1 ;\n-1 x1 >= 0 ;\n"
P = "min: +1 x1 +2 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"
SAT, UNSAT, OPTIMUM = "s SATISFIABLE\n", "s UNSATISFIABLE\n", "s OPTIMUM FOUND\n"
BEST = f"o 2\no 1\nd RESTARTS 3\n{OPTIMUM}v x1 -x2\n"
PROOF = "pseudo-Boolean proof version 2.0\nf 1\n"


def attempt_on(folder, text, rules=None, **more):
    write_opb(read_opb(saved(folder, text)), folder / "clean.opb")
    return Attempt(Call(folder / "clean.opb", folder, 10, 500), TRACK.rules(rules), **more)


def ended(folder, printed, code=0, **more):
    output = saved(folder, printed, "stdout")
    how = (Ending.SIGNALLED, None, -code) if code < 0 else (Ending.EXITED, code, None)
    return replace(Execution(*how, 1.0, 2.0, 10, output, output), **more)


def told(found):
    return f"{found.answer} {found.verdict}"


def checker_printing(text):
    return ProofChecker(pb_command=(sys.executable, "-S", "-c", f"print({text!r})"))


@pytest.mark.parametrize(
    ("text", "printed", "code", "expected"),
    [
        *((F, f"{SAT}v x1 -x2 x3\n", code, "SAT verified") for code in (10, 0, 1)),
        (F, f"v x3 x1\nc hi\nv -x2\n{SAT}", 10, "SAT verified"),
        (F, f"{SAT}v x1 x3\n", 10, "UNKNOWN unknown"),
        (F, f"{SAT}v x1\n", 10, "SAT wrong"),
        (F, f"{SAT}v x1 x2 -x3\n", 10, "SAT wrong"),
        (F, f"{SAT}v x1 -x1 x2 x3\n", 10, "SAT wrong"),
        (F, f"{SAT}v x1 x1 -x2 x3\n", 10, "SAT verified"),
        (F, f"{SAT}v x1 -x2 x3 x9\n", 10, "SAT verified"),
        (F, f"{SAT}v x1 -x2 x3", 10, "UNKNOWN unknown"),
        (F, SAT, 10, "UNKNOWN unknown"),
        pytest.param(F, f"{SAT}v x1{' ' * 5000}-x2 x3\n", 10, "SAT verified", id="padded"),
        (F, UNSAT, 20, "UNSAT wrong"),
        *((U, UNSAT, code, "UNSAT unverified") for code in (10, 20)),
        (U, f"hack v2\n{UNSAT}", 20, "UNSAT unverified"),
        (U, "s UNSAT\n", 0, "UNKNOWN unknown"),
        (U, "UNSATISFIABLE\n", 20, "UNKNOWN unknown"),
        (U, f"s UNKNOWN\n{UNSAT}", 20, "UNKNOWN unknown"),
        (F, "s UNKNOWN\n", 10, "UNKNOWN unknown"),
        (F, "s UNSUPPORTED\n", 0, "UNSUPPORTED unknown"),
        (P, BEST, 0, "OPTIMUM unverified"),
        (F, f"{OPTIMUM}v x1 -x2 x3\n", 30, "UNKNOWN unknown"),
        (F, f"{SAT}v 1 -2 3 0\n", 10, "UNKNOWN unknown"),
        (F, f"{SAT}v x1 -x2 x3\n".replace("\n", " \r\n"), 10, "SAT verified"),
        ("soft: 4; [2] 1 x1 >= 1; [2] 1 x1 >= 1;", f"{OPTIMUM}v -x1\n", 30, "OPTIMUM wrong"),
    ],
)
def test_the_vectors_of_the_rules(tmp_path, text, printed, code, expected):
    attempt = attempt_on(tmp_path, text, known=Answer.SAT if text == F else None)
    execution = ended(tmp_path, printed, code)
    assert told(TRACK.judge(attempt, execution)) == expected
    found, _ = TRACK.verify(
        tmp_path / "a.opb", attempt.rules, output=execution.output, exit_code=code
    )
    assert told(found) == expected


@pytest.mark.parametrize("printed", ["c starting\n", f"{SAT}v x1\n"])
def test_a_crash_is_not_wrong(tmp_path, printed):
    found = TRACK.judge(attempt_on(tmp_path, F), ended(tmp_path, printed, -11))
    assert told(found) == "UNKNOWN crash"


def test_o_lines_are_stamped_and_d_lines_kept(tmp_path):
    arrivals = (Arrival(4, 0.25, 0), Arrival(8, 0.5, 0), Arrival(99, 0.75, 0))
    execution = ended(tmp_path, f"{BEST}d RESTARTS 4\n", arrivals=arrivals)
    found = TRACK.judge(attempt_on(tmp_path, P), execution)
    assert (found.objective, found.definitive) == (1, True)
    assert found.timeline == ((0.25, 2), (0.5, 1))
    assert found.extras == {"d": {"RESTARTS": ["3", "4"]}}


def test_the_model_counts_and_not_the_o_line(tmp_path):
    found = TRACK.judge(attempt_on(tmp_path, P), ended(tmp_path, f"o -5\n{SAT}v x1 x2\n"))
    assert (found.objective, found.definitive, found.timeline) == (3, False, ((2.0, 3),))
    assert "last `o` line says -5" in found.reason


def test_a_flood_of_o_lines_is_thinned_and_decision_instances_have_none(tmp_path):
    flood = "".join(f"o {value}\n" for value in range(5000, 0, -1))
    execution = ended(tmp_path, flood, ending=Ending.TIMEOUT)
    found = TRACK.judge(attempt_on(tmp_path, P), execution)
    assert (told(found), found.objective) == ("UNKNOWN timeout", None)
    assert (len(found.timeline), found.timeline[0][1], found.timeline[-1][1]) == (200, 5000, 1)
    assert TRACK.judge(attempt_on(tmp_path, F), execution).timeline == ()


@pytest.mark.parametrize(
    ("text", "printed", "expected", "objective"),
    [
        (P, f"o 2\n{SAT}v -x1 x2\n", "SAT verified", 2),
        (P, BEST, "SAT verified", 1),
        (P, f"{SAT}v -x1\n", "UNKNOWN timeout", None),
        (P, f"{SAT}v -x1 -x2\n", "SAT wrong", None),
        (F, f"{SAT}v x1 -x2 x3\n", "UNKNOWN timeout", None),
        (U, UNSAT, "UNKNOWN timeout", None),
    ],
)
def test_after_the_limit_a_model_is_valued_but_settles_nothing(
    tmp_path, text, printed, expected, objective
):
    found = TRACK.judge(attempt_on(tmp_path, text), ended(tmp_path, printed, ending=Ending.TIMEOUT))
    assert (told(found), found.objective) == (expected, objective)
    assert not (found.definitive and found.verdict.stands)


def test_verify_and_solve_speak_of_the_users_own_file(tmp_path):
    file = saved(tmp_path, 'max: 5 ~b +2 "a 1"; 1 b +1 ~"a 1" != 0;')

    def verified(printed):
        return TRACK.verify(file, TRACK.rules(), output=saved(tmp_path, printed, "out"))[0]

    printed = [b"o -5\n", OPTIMUM.encode(), b"v -x1 -x2 x3 x4\n"]
    translated = b"".join(map(TRACK.translator(file), printed))
    assert translated.decode() == f'o 5\n{OPTIMUM}v -"a 1" -b\n'
    found = verified(translated)
    assert (told(found), found.to_json()["objective"]) == ("OPTIMUM unverified", 5)
    found = verified(f'{OPTIMUM}v b "a 1"\n')
    assert (found.verdict, found.reason[:20]) == ("wrong", "it called 2 optimal,")
    in_bench = TRACK.judge(
        attempt_on(tmp_path, file.read_text()), ended(tmp_path, b"".join(printed))
    )
    assert (in_bench.objective, in_bench.to_json()["objective"]) == (-5, 5)


@pytest.mark.parametrize(
    ("text", "proof", "says", "expected"),
    [
        (U, PROOF, "s VERIFIED UNSATISFIABLE", "verified"),
        (U, PROOF, "s VERIFIED BOUNDS INF <= obj <= INF", "verified"),
        (U, PROOF, "s VERIFIED NO CONCLUSION", "wrong"),
        (U, PROOF, "Verification failed.", "wrong"),
        (U, PROOF, "hm", "unverified"),
        (U, f"{PROOF}a >= 1 ;\n", "s VERIFIED UNSATISFIABLE", "wrong"),
        (P, PROOF, "s VERIFIED BOUNDS 1 <= obj <= 1", "verified"),
        (P, PROOF, "s VERIFIED BOUNDS 0 <= obj <= 1", "wrong"),
        (P, f"{PROOF}conclusion BOUNDS 1 1\n", "Verification succeeded.", "verified"),
        (P, PROOF, "s VERIFIED", "unverified"),
    ],
)
def test_a_proof_must_be_accepted_and_show_the_answer(tmp_path, text, proof, says, expected):
    attempt, checker = attempt_on(tmp_path, text, "pb2024-cert"), checker_printing(says)
    execution = ended(tmp_path, UNSAT if text == U else BEST)
    files = {"output": execution.output, "proof": saved(tmp_path, proof, PROOF_FILE)}
    assert TRACK.judge(attempt, execution, checker).verdict == expected
    found, _ = TRACK.verify(tmp_path / "a.opb", attempt.rules, checker=checker, **files)
    assert found.verdict == expected
    # A checker for DRAT is not asked; hacklab's own is, and these proofs stop short.
    assert "proof is wrong" in TRACK.judge(attempt, execution, ProofChecker(("false",))).reason


@pytest.mark.parametrize(
    ("rules", "duty", "expected"),
    [
        ("pb2024", ProofDuty.OPTIONAL, "unverified"),
        ("pb2024-cert", ProofDuty.OPTIONAL, "unknown"),
        ("pb2024", ProofDuty.REQUIRED, "unverified"),
        ("pb2024-cert", ProofDuty.REQUIRED, "unknown"),
    ],
)
def test_a_missing_proof_costs_the_answer_in_a_certified_category(tmp_path, rules, duty, expected):
    saved(tmp_path, "", PROOF_FILE)
    attempt, rejecting = (
        attempt_on(tmp_path, U, rules, duty=duty),
        checker_printing("s NOT VERIFIED"),
    )
    assert TRACK.judge(attempt, ended(tmp_path, UNSAT), rejecting).verdict == expected


def test_rules_for_sat_are_refused():
    with pytest.raises(InputError, match="--rules pb2024"):
        TRACK.rules("sat2011")


@pytest.mark.parametrize("name", ["clasp", "minisat+"])
def test_debians_solvers_read_the_clean_copy_and_agree_with_brute_force(tmp_path, name):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    for seed in range(40):
        case, folder = made(seed, scales=(1,)), tmp_path / str(seed)
        folder.mkdir()
        attempt = attempt_on(folder, case.text)
        argv = attempt.rules.command_line(WELL_KNOWN[name].split(), attempt.call)
        found = TRACK.judge(attempt, execute(Command(argv), Limits.by_cpu(10, 500), folder))
        category, costs = read_opb(attempt.call.instance).category, case.model_costs()
        if name == "minisat+" and category not in ("DEC-LIN", "OPT-LIN"):
            assert told(found) == "UNSUPPORTED unknown", case.text
            continue
        if name == "clasp" and " = " in attempt.call.instance.read_text():
            assert found.answer is not Answer.UNSUPPORTED  # It finds a model of 3 a - 3 b = 2.
            continue
        assert found.verdict.stands, (case.text, found)
        # With nothing left to minimise, clasp answers SAT.
        assert found.definitive or (case.head == "soft" and len(set(costs)) == 1), case.text
        assert (found.answer is Answer.UNSAT) == (not costs), case.text
        assert found.objective == (costs[0] if costs and case.head else None), case.text
