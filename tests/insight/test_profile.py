import json
from collections import Counter

import pytest

from hacklab.check.findings import Kind
from hacklab.cli.main import main
from hacklab.common.errors import InputError
from hacklab.hacks.patched import Patched
from hacklab.insight.fast_forms import fast_form
from hacklab.insight.profile.sampling import Samples
from hacklab.insight.profile.shares import Shares

DICT_LINE = "s.uses[lit] = s.uses.get(lit, 0) + 1"
TRAIL, STATE = "base_solver/core/trail.py", "base_solver/core/state.py"


def test_a_slow_dict_comes_first_with_its_fast_form(lab, capsys):
    assert main(["profile", "slow-dict", "--suite", "endless.cnf", "--timeout", "1", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    line, functions = found["lines"][0], {each["name"]: each for each in found["functions"]}
    assert (line["file"], line["source"], line["python_objects"]) == (TRAIL, DICT_LINE, True)
    assert lab.hacks.patched("slow-dict").source_line(TRAIL, line["line"]).strip() == DICT_LINE
    assert "`uses: PerLit[int]`" in line["advice"]
    assert functions["assign"]["share"] > 3 * functions["assign"]["base_share"]
    assert functions["put_second"]["base_share"] > 0  # It is always inlined.
    assert sum(each["base_share"] for each in found["phases"]) == pytest.approx(1)
    assert max(found["phases"], key=lambda each: each["base_share"])["name"] == "propagation"


def test_a_planted_function_and_its_line_come_first(lab, capsys):
    file = lab.hacks.new("costly") / "base_solver/core/restart.py"
    planted = (
        "def waste(s: State) -> None:\n"
        "    for i in range(30000):\n"
        "        s.random_decisions = (s.random_decisions * 31 + i) % (s.conflicts + 7)\n\n\n"
    )
    text = file.read_text().replace("def count_conflict", f"{planted}def count_conflict")
    file.write_text(text.replace("countdown -= 1\n", "countdown -= 1\n    waste(s)\n"))
    assert main(["profile", "costly", "--suite", "endless.cnf", "--timeout", "0.7"]) == 0
    rows = [row.split() for row in capsys.readouterr().out.split("\n") if row]
    first_row = {row[0]: rows[place + 1] for place, row in enumerate(rows[:-1])}
    assert first_row["phase"][0] == "analysis"
    assert first_row["function"][:2] == ["waste", "*"]
    assert first_row["share"][2:4] == ["s.random_decisions", "="]


def test_check_ranks_slow_lines_by_their_share(lab, little_work):
    (finding,) = [each for each in lab.check("slow-dict").findings if each.kind is Kind.SLOW]
    first, *others = finding.places
    assert first.source == DICT_LINE
    assert len(others) == 2
    assert first.share > sum(place.share for place in others)
    assert "PerLit" in finding.message


def test_a_sample_counts_for_its_nearest_phase_unless_that_serves_preprocessing(lab):
    base = lab.hacks.patched("base")

    def inside(file, function):
        path = f"base_solver/core/{file}.py"
        lines = base.tree[path].decode().split("\n")
        return path, next(n for n, line in enumerate(lines, 1) if f"def {function}(" in line)

    propagate = inside("propagate", "propagate")
    stacks = {
        (propagate, inside("restart", "restart")): 1,
        (propagate, inside("preprocess", "preprocess")): 2,
        (
            inside("heap", "sift_up"),
            inside("trail", "backtrack"),
            inside("search", "learn_from"),
        ): 4,
        (): 8,
    }
    shares = Shares(Patched("base", base.base, base.tree), Samples(Counter(stacks)))
    assert shares.phases == {"propagation": 1, "preprocessing": 2, "backtracking": 4, "other": 8}


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("lbd = len({s.levels[var(lit)] for lit in s.learnt})", "count_levels"),
        ("seen.add(s.levels[v])", "count_levels"),
        ("s.uses[v] += 1", "`uses: PerVar[float]`"),
        ("if negated(lit) in s.uses: pass", "`uses: PerLit[float]`"),
        ("s.uses[ref] = 2", "in Clause"),
        ("s.recent.append(3)", "`recent: Vec[int]`"),
        ("x = random.random()", "random(s)"),
        ("x = sum(s.scores[v] for v in s.marked)", "for loop"),
        ("x = max(a, b)", ""),
        ("x = s.levels[v]", ""),
    ],
)
def test_fast_forms(line, advice):
    tree = {
        STATE: b"class State:\n    uses: dict[int, float]\n    recent: list[int]\n",
        TRAIL: f"import random\ndef f(s):\n    {line}\n".encode(),
    }
    given = fast_form(tree, TRAIL, 3)
    assert advice in given if advice else not given


@pytest.mark.parametrize(
    ("solver", "why"), [("pysat:glucose4", "external solver"), ("portfolio", "several searches")]
)
def test_what_cannot_be_looked_into_is_refused(lab, solver, why):
    with pytest.raises(InputError, match=why):
        lab.profile(solver, suites=["short.cnf"])
