import signal
import subprocess

import pytest

from base_solver.option_table import read_options
from tests.base_solver.formulas import (
    ROOT,
    as_dimacs,
    circuit,
    command,
    loaded,
    pigeonhole,
    printed,
    printed_model,
    run_program,
    satisfies,
)


def test_a_model_covers_every_declared_variable_in_competition_form(tmp_path):
    (tmp_path / "f.cnf").write_text("p cnf 40 2\n1 2 0\n-1 0\n")
    done = run_program(tmp_path / "f.cnf", tmp_path / "result")
    assert done.returncode == 10
    assert all(line[:2] in ("c ", "s ", "v ") for line in done.stdout.splitlines())
    assert "s SATISFIABLE\n" in done.stdout
    model = printed_model(done.stdout)
    assert [abs(lit) for lit in model] == list(range(1, 41))
    assert satisfies(model, [[1, 2], [-1]])
    assert (tmp_path / "result").read_text() == f"SAT\n{' '.join(map(str, model))} 0\n"


def test_standard_input_flags_result_and_proof(tmp_path):
    proof, result = tmp_path / "proof", tmp_path / "result"
    flags = ("-no-pre", "-rfirst=7", "--luby=false", f"-proof={proof}", "-no-binary-proof")
    done = run_program(*flags, "-", result, text=as_dimacs(pigeonhole(5)))
    assert (done.returncode, result.read_text()) == (20, "UNSAT\n")
    assert proof.read_text().endswith("\n0\n")
    solver = loaded(pigeonhole(5), rfirst=7, luby=False)
    solver.solve()
    assert printed(done.stdout, "signature") == solver.signature()


def test_verbosity_zero_prints_only_what_programs_read():
    lines = run_program("-verb=0", text="1 0 -1 0").stdout.splitlines()
    assert [line.split()[1] for line in lines] == ["signature:", "counters:", "UNSATISFIABLE"]


def test_the_preprocessed_formula_is_smaller_and_has_the_same_answer(tmp_path):
    clauses = circuit(1, 60, 120, 150)
    done = run_program(f"-dimacs={tmp_path / 'out.cnf'}", text=as_dimacs(clauses))
    assert done.returncode == 0
    assert 0 < int((tmp_path / "out.cnf").read_text().split()[2]) < 180
    assert run_program(tmp_path / "out.cnf").returncode == (10 if loaded(clauses).solve() else 20)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.parametrize("mode", ["-no-interpreted", "-interpreted"])
def test_a_signal_brings_statistics_and_unknown(tmp_path, number, mode):
    (tmp_path / "f.cnf").write_text(as_dimacs(pigeonhole(13)))
    arguments = command(mode, "-no-pre", tmp_path / "f.cnf", tmp_path / "result")
    with subprocess.Popen(arguments, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        while not process.stdout.readline().split()[1][0].isdigit():  # a row of the table
            pass
        process.send_signal(number)
        rest = process.stdout.read()
    assert process.returncode == 0
    assert printed(rest, "signature")["conflicts"] >= 100
    assert rest.endswith("s UNKNOWN\n")
    assert (tmp_path / "result").read_text() == "INDET\n"


def test_the_cpu_limit_gives_unknown():
    done = run_program("-cpu-lim=1", text=as_dimacs(pigeonhole(13)))
    assert done.returncode == 0
    assert "c out of time\n" in done.stdout
    assert done.stdout.endswith("s UNKNOWN\n")


@pytest.mark.parametrize("mode", ["-no-interpreted", "-interpreted"])
def test_running_out_of_memory_gives_unknown_and_the_reason(mode):
    done = run_program(mode, "-mem-lim=60", text="1 100000000 0\n")
    assert (done.returncode, done.stderr) == (0, "")
    assert "c out of memory\n" in done.stdout
    assert done.stdout.endswith("s UNKNOWN\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-var-decay=2"], "var-decay must be a number above 0 below 1"),
        (["-rinc=nan"], "rinc must be"),
        (["-rfirst"], "needs a value"),
        (["-lubby"], "Did you mean luby?"),
        (["missing.cnf"], "missing.cnf: No such file"),
        (["a", "b", "c"], "also 'c'"),
        (["-proof=/nowhere/proof"], "/nowhere/proof: No such file"),
        ([], "standard input, line 2: expected a literal, found 'x'"),
    ],
)
def test_bad_usage_gets_one_message(arguments, message):
    done = run_program(*arguments, text="1 0\nx 0\n")
    assert done.returncode == 2
    assert message in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("flag", ["", "-proof=", "-dimacs="])
def test_no_output_is_written_over_a_formula(tmp_path, flag):
    files = {tmp_path / "formula": "1 0\n", tmp_path / "other": "p cnf 1 1\n1 0\n"}
    for file, text in files.items():
        file.write_text(text)
        done = run_program(tmp_path / "formula", f"{flag}{file}")
        assert (done.returncode, file.read_text()) == (2, text)
        assert "would overwrite" in done.stderr


def test_a_memory_limit_that_the_system_refuses_is_a_warning(tmp_path):
    refusal = "def refuse(*_): raise ValueError('current limit exceeds maximum limit')"
    (tmp_path / "sitecustomize.py").write_text(
        f"import resource\n{refusal}\nresource.setrlimit = refuse"
    )
    done = run_program("-mem-lim=500", text="1 0\n", env={"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 10
    assert done.stderr.startswith("c warning: the system refuses to limit memory")


def test_help_has_every_option_of_the_table():
    text = run_program("-help").stdout
    assert all(option.help in text for option in read_options().values())


def test_without_a_compiler_it_runs_interpreted_and_says_so():
    done = run_program(text="1 0\n", env={"CXX": "no-such-compiler"})
    assert done.returncode == 10
    assert "running interpreted" in done.stderr


def test_explain_tells_each_step_in_dimacs_numbers():
    done = run_program("-explain", "-no-pre", "-verb=0", text="1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n")
    assert [" ".join(line.split()[1:]) for line in done.stdout.splitlines()[:-3]] == [
        "[1] decide -1",
        "[1] propagate 2 by (1 2)",
        "[1] conflict in (-2 1)",
        "[1] learn (1), of levels 1",
        "[1] backjump to level 0",
        "[0] unit 1",
        "[0] propagate 2 by (-1 2)",
        "[0] conflict in (-2 -1)",
        "[0] the empty clause follows",
    ]
