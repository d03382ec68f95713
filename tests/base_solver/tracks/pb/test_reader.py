import bz2
import gzip
import lzma

import pytest

from base_solver.tracks.pb.reader import OpbError, parse_problem

PLAIN = "* #variable= 2 #constraint= 1\nmin: +1 x1 -2 x2 ;\n+3 x1 ~x2 +1 x2 >= 2 ;\n"


def read(text):
    return parse_problem(text.encode(), "f.opb")


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode(),
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace("\n", "\r").encode("utf-16"),
        PLAIN.replace(" ", "\t").rstrip().encode(),
        b"* caf\xe9\n\n" + PLAIN.encode(),
        b"min:1*x1 -2*x2;\n  +3*x1*~x2\n +1 * x2>=+2; * a remark\n",
        PLAIN.replace(">=", "≥").encode(),
        *(packer.compress(PLAIN.encode()) for packer in (gzip, bz2, lzma)),
    ],
    ids=range(10),
)
def test_every_spelling_gives_the_same_problem(data):
    problem = parse_problem(data, "f.opb")
    assert problem.numbers == {"x1": 1, "x2": 2}
    assert (problem.goal, problem.objective) == ("min", [(1, (1,)), (-2, (2,))])
    assert problem.hard == [([(3, (1, -2)), (1, (2,))], ">=", 2)]


def test_the_general_form_has_names_relations_and_unbounded_integers():
    problem = read(f'max: 1 _a;\n{"9" * 5000} "b; c" ≠ -1;\n1 _a < 1;')
    assert problem.numbers == {"_a": 1, '"b; c"': 2}
    assert problem.objective == [(-1, (1,))]
    assert problem.hard == [([(10**5000 - 1, (2,))], "!=", -1), ([(1, (1,))], "<", 1)]


def test_soft_constraints_have_costs_and_maybe_a_top():
    problem = read("soft: 6 ;\n[2] +1 x1 >= 1 ;\n-1 x1 >= 0 ;")
    assert (problem.top, problem.soft) == (6, [(2, ([(1, (1,))], ">=", 1))])
    assert read("soft: ;").top is None


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "no constraints"),
        ("* fine\n+1 x1 >= 1", 2, "no ';'"),
        ("+1 x1 >= 1\n+1 x2 >= 1 ;", 1, "expected ';' after the right side"),
        ("1 x1 >= 0 ;\n+1.5 x1 >= 1 ;", 2, "found '+1.5'"),
        ("+1 x1 >= 1e3 ;", 1, "a whole number as the right side"),
        ("x1 >= 1 ;", 1, "a whole coefficient"),
        ("+1 x1 -x2 >= 1 ;", 1, "found '-x2'"),
        ("+1 x1 +2 >= 1 ;", 1, "coefficient 2 has no variable"),
        ("+1 x1 ~ >= 1 ;", 1, "'~' has no variable"),
        ("+1 x1 ;", 1, "relation"),
        ("min: 1 x1 ;\nmax: 1 x1 ;", 2, "Keep one"),
        ("minimise: 1 x1 ;", 1, "expected 'min:'"),
        ("[2] +1 x1 >= 1 ;", 1, "soft: ;"),
        ("soft: ;\n[-2] +1 x1 >= 1 ;", 2, "not negative"),
        ("p cnf 1 1\n1 0\n", 1, "DIMACS"),
        ("<html>", 1, "HTML"),
    ],
)
def test_a_bad_file_is_refused_with_line_and_cause(text, line, cause):
    with pytest.raises(OpbError) as refusal:
        read(text)
    assert str(refusal.value).startswith(f"f.opb, line {line}: ")
    assert cause in str(refusal.value)


def test_a_cut_archive_is_refused():
    with pytest.raises(OpbError, match="cut short"):
        parse_problem(lzma.compress(PLAIN.encode())[:-20], "f.opb.xz")
