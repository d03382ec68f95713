"""Each rule of hacklab's VeriPB checker, and that no damaged proof shows what is false."""

import re
from math import prod
from random import Random

import pytest

from hacklab import Lab
from tests.verifiers.veripb import NO_BDD, certified, checked

HEADER = "pseudo-Boolean proof version 2.0"
ODD = "+2 x1 +2 x2 +2 x3 = 3 ;\n+1 x1 +1 x2 >= 1 ;\n"
ODD_STEPS = "f 3|pol 1 2 d|e 1 x1 1 x2 1 x3 >= 2 ; 4|pol 2 2 d 4 +"
CHEAP = "min: +2 x1 +3 x2 +4 x3 ;\n+1 x1 +1 x2 +1 x3 >= 2 ;\n"
CHEAP_STEPS = (
    "f 1|red 2 ~y1 1 x2 1 x3 >= 2 ; y1 -> 0|red 1 y1 1 ~x2 1 ~x3 >= 1 ; y1 -> 1|pol 1 3 +|"
    "rup 1 x1 1 y1 >= 1 ;|del id 4|soli x1 x2 ~x3|pol 6 1 3 * +"
)
CHAIN = "1 x1 >= 1 ;\n1 ~x1 1 x2 >= 1 ;\n3 x3 2 x4 1 x5 >= 3 ;\n"


def proof_text(steps, conclusion):
    footer = ["output NONE", f"conclusion {conclusion}", "end pseudo-Boolean proof"]
    return "\n".join([HEADER, *steps.split("|"), *footer]) + "\n"


@pytest.fixture
def check(tmp_path):
    def run(instance, steps, conclusion="NONE"):
        (tmp_path / "f.opb").write_text(instance)
        (tmp_path / "f.pbp").write_text(proof_text(steps, conclusion))
        return checked(tmp_path / "f.opb", tmp_path / "f.pbp")

    return run


@pytest.mark.parametrize(
    ("instance", "steps", "conclusion", "shown"),
    [
        (ODD, ODD_STEPS, "UNSAT : 5", "UNSATISFIABLE"),
        (ODD, ODD_STEPS, "UNSAT", "UNSATISFIABLE"),
        (ODD, ODD_STEPS, "UNSAT : 4", None),
        (ODD, "f 2", "NONE", None),
        (ODD, "f 3", "UNSAT", None),
        (CHEAP, CHEAP_STEPS, "BOUNDS 5 : 7 5", "BOUNDS 5 <= obj <= 5"),
        (CHEAP, CHEAP_STEPS, "BOUNDS 6 : 7 5", None),
        (CHEAP, CHEAP_STEPS, "BOUNDS INF : 7 INF", None),
        (CHEAP, CHEAP_STEPS, "UNSAT : 7", None),
        (CHEAP, CHEAP_STEPS.replace("y1 -> 0", "y1 -> 1"), "NONE", None),
        (CHEAP, CHEAP_STEPS.replace("1 x1 1 y1", "1 x1"), "NONE", None),
        (CHEAP, CHEAP_STEPS.replace("~x3|pol", "~x3 y1|pol"), "NONE", None),
        (CHEAP, CHEAP_STEPS.replace("x2 ~x3|", "~x2 x3|"), "BOUNDS 5 : 7 5", None),
        (CHEAP, "pol 1 2 *", "BOUNDS 4 : 2 5 : x1 x2 ~x3", "BOUNDS 4 <= obj <= 5"),
        (CHEAP, "del id 1|soli ~x1 ~x2 ~x3", "BOUNDS 0 0", None),
        (CHAIN, "sol x3", "SAT", "SATISFIABLE"),
        (CHAIN, "sol ~x3 x4", "SAT", "SATISFIABLE"),
        (CHAIN, "sol x4", "SAT", None),
        (CHAIN, "f 3", "SAT : x1 x2 x3", "SATISFIABLE"),
        (CHAIN, "f 3", "SAT : x1 x3", None),
    ],
)
def test_a_conclusion_must_have_been_shown(check, instance, steps, conclusion, shown):
    found = check(instance, steps, conclusion)
    assert found == f"s VERIFIED {shown}" if shown else found.endswith("s NOT VERIFIED")


@pytest.mark.parametrize(
    ("instance", "steps", "holds"),
    [
        (CHAIN, "pol 3 x4 w s|e 1 x3 1 x5 >= 1 ; -1", True),
        (CHAIN, "pol 3 ~x5 + 2 d|e 2 x3 1 x4 >= 1 ;", True),
        (CHAIN, "pol 3 ~x5 + 2 d|e 1 x3 1 x4 >= 1 ;", False),
        (CHAIN, "pol 3 0 d", False),
        (CHAIN, "pol 1 2", False),
        (CHAIN, "pol 1 +", False),
        (CHAIN, "pol 4", False),
        (CHAIN, "ia 1 x3 1 x4 >= 1 ; 3|i 1 x3 1 x4 1 x1 >= 1 ; 4", True),
        (CHAIN, "i 1 x3 >= 1 ;", False),
        (CHAIN, "rup 1 x2 >= 1 ; 1 2", True),
        (CHAIN, "rup 1 x2 >= 1 ; 2", False),
        (CHAIN, "rup 1 x2 >= 1 ;|del range 1 3|rup 1 x2 1 x3 >= 1 ;", True),
        (CHAIN, "del id 1|rup 1 x2 >= 1 ;", False),
        (CHAIN, "del spec 1 x2 1 ~x1 >= 1 ;|rup 1 x2 >= 1 ;", False),
        (CHAIN, "del range 1 2|pol 2|core id 4", True),
        (CHAIN, "del id 2|pol 2", False),
        (CHAIN, "red 1 x3 >= 1 ; x3 1", True),
        (CHAIN, "red 1 ~x3 >= 1 ; x3 0", False),
        (CHEAP, "red 1 x1 1 ~x2 >= 1 ; x1 -> x2 x2 -> x1", True),
        (CHEAP, "red 1 x2 1 ~x1 >= 1 ; x1 -> x2 x2 -> x1", False),
        (CHEAP, "red 1 x3 >= 1 ; x3 -> 1", False),
        (CHAIN, "a >= 1 ;", False),
    ],
)
def test_each_rule_takes_only_what_follows(check, instance, steps, holds):
    assert check(instance, steps).endswith("s VERIFIED NO CONCLUSION" if holds else "NOT VERIFIED")


def test_integers_have_any_size(check):
    random, steps = Random(1), []
    sizes = [1, 9, 10, 17, 18, 19, 27, 28, 80]
    for _ in range(300):
        factors = [max(1, 10 ** random.choice(sizes) - random.choice([0, 1])) for _ in range(2)]
        other, divisor = (random.randint(1, 10 ** random.choice(sizes)) for _ in range(2))
        steps.append(f"pol 1 {factors[0]} * {factors[1]} * ~x1 {other} * + {divisor} d")
        weight = prod(factors) - other
        up = [-(-number // divisor) for number in (abs(weight), max(weight, 0))]
        steps.append(f"e {up[0]} {'~' * (weight < 0)}x1 >= {up[1]} ; -1")
    assert check(CHAIN, "|".join(steps)) == "s VERIFIED NO CONCLUSION"


def mutated(random, lines):
    lines, place = list(lines), random.randrange(1, len(lines) - 3)
    words = lines[place].split()
    spot = random.randrange(len(words))
    word = words[spot]
    if re.fullmatch("[0-9]+", word):
        words[spot] = str(int(word) + random.choice([-1, 1]))
    elif re.fullmatch("~?[xy][0-9]+", word):
        words[spot] = random.choice([f"~{word}".replace("~~", ""), f"x{random.randint(1, 9)}"])
    else:
        del words[spot : spot + 2]
    lines[place] = random.choice([" ".join(words)] * 4 + ["", random.choice(lines[2:-3] or [""])])
    return lines


def test_no_mutated_proof_shows_what_brute_force_refutes(tmp_path, capsys, monkeypatch):
    """Each proof is turned on a weaker instance too, for which its conclusion is often false."""
    random, false_claims = Random(2), 0
    for seed in range(40):
        if seed == 20:
            monkeypatch.setattr(*NO_BDD)
        instance, proof, _ = certified(seed, tmp_path, capsys)
        lines, rows = proof.read_text().splitlines(), instance.read_text().splitlines()
        place = random.choice([i for i, row in enumerate(rows) if "= " in row and row[0] != "*"])
        rows[place] = re.sub(r"(-?\d+) ;", lambda m: f"{int(m[1]) * 2 // 3 - 1} ;", rows[place])
        instance.write_text("\n".join(rows))
        least = least_cost(rows)
        claim = lines[-2].split()[1:]
        is_false = {
            "SAT": least is None,
            "UNSAT": least is not None,
            "BOUNDS": claim[-1] != ("INF" if least is None else str(least)),
        }[claim[0]]
        false_claims += is_false
        for tries in range(12):
            proof.write_text("\n".join(mutated(random, lines) if tries else lines))
            found = checked(instance, proof)
            assert not (is_false and found.startswith("s VERIFIED")), proof.read_text()
    assert false_claims >= 10


def least_cost(rows):
    def parsed(row):
        return [(int(c), 1 << int(v) - 1) for c, v in re.findall(r"([-+]\d+) x(\d+)", row)]

    def value(terms, true):
        return sum(weight for weight, bit in terms if true & bit)

    objective = next((parsed(row) for row in rows if row.startswith("min:")), [])
    hard = [(parsed(row), *row.split()[-3:-1]) for row in rows[1:] if "= " in row]
    costs = (
        value(objective, true)
        for true in range(1 << 10)
        if all(
            value(terms, true) == int(right) if kind == "=" else value(terms, true) >= int(right)
            for terms, kind, right in hard
        )
    )
    return min(costs, default=None)


@pytest.mark.parametrize(
    ("text", "verdict", "reason"),
    [
        (proof_text(ODD_STEPS, "UNSAT"), "verified", "VeriPB proof"),
        (proof_text(ODD_STEPS, "UNSAT").replace("\n", "\r\n"), "verified", "VeriPB proof"),
        (proof_text(ODD_STEPS, "NONE"), "wrong", "not the answer"),
        (proof_text("rup >= 1 ;", "UNSAT"), "wrong", "line 2 of the proof"),
        (proof_text(ODD_STEPS, "UNSAT")[:-30], "wrong", "proof is wrong"),
        (proof_text("dom 1 x1 >= 1 ; x1 x2", "UNSAT"), "unverified", "the rule `dom`"),
        (proof_text("red 1 x1 >= 1 ; x1 1 ; begin", "UNSAT"), "unverified", "subproof"),
        (proof_text(ODD_STEPS, "UNSAT").replace("2.0", "3.0"), "unverified", "version `3.0`"),
        ("1 2 0\n0\n", "unverified", "other than VeriPB"),
    ],
)
def test_a_saved_proof_gets_its_verdict(text, verdict, reason, tmp_path):
    (tmp_path / "f.opb").write_text(ODD.replace("x1", "first[1]"))
    (tmp_path / "f.pbp").write_bytes(text.replace("x1", "first[1]").encode())
    found = Lab(tmp_path).verify(tmp_path / "f.opb", proof=tmp_path / "f.pbp")
    assert (found.verdict, reason in found.reason) == (verdict, True), found.reason


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_other_line_ends_mean_the_same(check, tmp_path, line_end):
    expected = check(ODD, ODD_STEPS, "UNSAT")
    text = proof_text(ODD_STEPS, "UNSAT").replace("\n", line_end)
    (tmp_path / "f.pbp").write_bytes(text.encode())
    assert checked(tmp_path / "f.opb", tmp_path / "f.pbp") == expected
