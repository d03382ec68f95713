import csv
import signal
import subprocess
from random import Random

import pytest

from base_solver.tracks.pb import cores, encode, optimise
from tests.base_solver.formulas import ROOT, command, printed, run_program
from tests.base_solver.tracks.pb.problems import RandomProblem, lines_of, printed_literals, solved

# Small problems would end in the cores' first turn, and with BDDs alone.
VARIANTS = {
    "as shipped": [],
    "short turns": [(optimise, "FIRST_TURN", 8), (optimise, "MOST_GROWTH", 100)],
    "descent with sorters": [
        (optimise, "FIRST_TURN", 1000),
        (cores.CoreSearch, "run", lambda *_: None),
        (encode, "build_bdd", lambda *_: None),
    ],
    "adders": [
        (optimise, "FIRST_TURN", 8),
        (optimise, "MOST_GROWTH", 0),
        (encode, "build_bdd", lambda *_: None),
        (encode, "sorters_size", lambda *_: 10**9),
    ],
}
SLOW = ("13queen13", "air01", "p0282")


@pytest.mark.parametrize("variant", VARIANTS)
def test_random_problems_get_the_answer_of_brute_force(variant, tmp_path, capsys, monkeypatch):
    for change in VARIANTS[variant]:
        monkeypatch.setattr(*change)
    codes = set()
    for seed in range(120):
        problem = RandomProblem(Random(f"{variant} {seed}"))
        (tmp_path / "f.opb").write_text(problem.text())
        code, output = solved(tmp_path / "f.opb", capsys)
        codes.add(code)
        optimum, values = problem.optimum(), [int(value) for value in lines_of("o", output)]
        if optimum is None:
            assert (code, values, lines_of("v", output)) == (20, [], []), problem.text()
            continue
        model = printed_literals(output)
        assert sorted(map(abs, model)) == list(range(1, problem.variables + 1))
        assert problem.value(set(model)) == optimum, problem.text()
        assert (code, values[-1:]) == ((30, [optimum]) if problem.goal else (10, []))
        assert values == sorted(set(values), reverse=problem.goal != "max")
    assert codes == {10, 20, 30}


@pytest.mark.parametrize("first_turn", [30, 300, 3000, 10**6])
def test_knapsacks_get_the_optimum_of_dynamic_programming(
    first_turn, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(optimise, "FIRST_TURN", first_turn)
    random = Random(first_turn)
    for _ in range(6):
        items = [(random.randint(1, 30), random.randint(1, 12)) for _ in range(14)]
        best = [0] * 91
        for size, profit in items:
            best = [max(b, best[i - size] + profit) if i >= size else b for i, b in enumerate(best)]
        sizes, profits = (" ".join(f"{x[k]} x{i}" for i, x in enumerate(items)) for k in (0, 1))
        (tmp_path / "f.opb").write_text(f"max: {profits} ;\n{sizes} <= 90 ;")
        code, output = solved(tmp_path / "f.opb", capsys)
        assert (code, lines_of("o", output)[-1]) == (30, str(best[-1]))


@pytest.mark.parametrize(
    ("text", "code", "expected"),
    [
        ("min: -3 x1 ;\n1 x1 1 x2 = 1 ;", 30, "o -3|s OPTIMUM FOUND|v x1 -x2"),
        ('max: 2 b -1 "a a" ;', 30, 'o 2|s OPTIMUM FOUND|v b -"a a"'),
        ("min: ;\n1 x1 >= 1 ;", 30, "o 0|s OPTIMUM FOUND|v x1"),
        ("* #variable= 3\n1 x2 >= 1 ;", 10, "s SATISFIABLE|v x2 -x1 -x3"),
        ("* #variable= 2\n1 x0 >= 1 ;", 10, "s SATISFIABLE|v x0"),
        ("soft: 4 ;\n[2] 1 x1 >= 1 ;\n[2] 1 x1 >= 1 ;\n-1 x1 >= 0 ;", 20, "s UNSATISFIABLE"),
        ("soft: 5 ;\n[4] 1 x1 >= 1 ;\n-1 x1 >= 0 ;", 30, "o 4|s OPTIMUM FOUND|v -x1"),
        ("models: count;\n1 x1 >= 1 ;", 0, "s UNSUPPORTED"),
    ],
)
def test_the_output_is_in_the_terms_of_the_file(text, code, expected):
    done = run_program("-track=pb", text=text)
    lines = [line for line in done.stdout.splitlines() if not line.startswith("c ")]
    assert (done.returncode, "|".join(lines)) == (code, expected)


def test_the_suffix_chooses_the_track_and_the_other_files_are_written(tmp_path):
    (tmp_path / "f.opb").write_text("2 x1 1 x2 1 x3 = 3 ;\n1 x2 -1 x3 >= 1 ;")
    done = run_program(tmp_path / "f.opb", tmp_path / "result", f"-proof={tmp_path / 'proof'}")
    assert (tmp_path / "result").read_text() == "SAT\nx1 x2 -x3\n"
    assert "sol x1 x2 ~x3\noutput NONE\nconclusion SAT" in (tmp_path / "proof").read_text()
    assert printed(done.stdout, "signature")["propagations"] > 0
    run_program(tmp_path / "f.opb", f"-dimacs={tmp_path / 'f.cnf'}")
    assert run_program(tmp_path / "f.cnf").returncode == 10


def test_a_bad_file_exits_with_2():
    done = run_program("-track=pb", text="1 x1 >= 1 ;\n1 x1 >= y ;")
    assert done.returncode == 2
    assert done.stderr.startswith("error: standard input, line 2: expected a whole number")


def test_sigterm_gives_the_best_model_so_far(tmp_path):
    random = Random(0)
    sets = [random.sample(range(1, 401), 5) for _ in range(1500)]
    lines = ["min: " + " ".join(f"1 x{v}" for v in range(1, 401)) + " ;"]
    lines += [" ".join(f"1 x{v}" for v in each) + " >= 1 ;" for each in sets]
    (tmp_path / "f.opb").write_text("\n".join(lines))
    arguments = command("-cpu-lim=60", tmp_path / "f.opb")
    with subprocess.Popen(arguments, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        output = next(line for line in process.stdout if line.startswith("o "))
        process.send_signal(signal.SIGTERM)
        output += process.stdout.read()
    assert (process.returncode, lines_of("s", output)) == (10, ["SATISFIABLE"])
    assert "interrupted" in lines_of("c", output)
    chosen = {literal for literal in printed_literals(output) if literal > 0}
    assert len(chosen) == int(lines_of("o", output)[-1])
    assert all(chosen.intersection(each) for each in sets)


def test_real_instances_get_their_known_answers(corpus, capsys):
    with (corpus / "pb.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        if not any(name in row["path"] for name in SLOW):
            _, output = solved(corpus / row["path"], capsys)
            assert lines_of("s", output) == [row["status"]], row["path"]
            assert "".join(lines_of("o", output)[-1:]) == row["optimum"], row["path"]
