import csv
import gzip
import lzma
import random
import re

import pytest

from hacklab.common.errors import InputError
from hacklab.formats.opb import read_opb
from hacklab.formats.opb_writer import names_in_order, write_opb
from hacklab.formats.pb_names import in_own_names
from hacklab.suites.file_formats import detected_format
from hacklab.verifiers.pb_model import valued
from tests.formats.pb_problems import assignments, made, saved

PLAIN = "* #variable= 2 #constraint= 2\nmin: +1 x1 -2 x2 ;\n+1 x1 +3 x2 >= 1 ;\n-1 x1 = 0 ;\n"
SUM = r"[-+]\d+( x\d+|( ~?x\d+){2,})( [-+]\d+( x\d+|( ~?x\d+){2,}))*"
RESTRICTED = re.compile(rf"\*.*|soft: \d+ ;|min: {SUM} ;|(\[\d+\] )?{SUM} >?= -?\d+ ;")


def clean(folder, text):
    write_opb(read_opb(saved(folder, text)), folder / "clean")
    return (folder / "clean").read_text()


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(" ", "\N{NO-BREAK SPACE}").replace("-", "\N{MINUS SIGN}"),
        *(PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32", "utf-16-be")),
        ("* café\n" + PLAIN).encode("latin-1"),
        gzip.compress(PLAIN.encode(), mtime=0),
        lzma.compress(PLAIN.encode()),
        PLAIN + "\x1a",
        f"```opb\n{PLAIN}```\n",
        "min: +1*v1 -2*v2;\n+1*v1 +3*v2 >= +1;\n-1 * v1 = +0;",
        "MIN : 1 x0-2 x5; 1 x0 + 3 x5>=1; * why\n  * more\n@last -1 x0 == 0;;",
        "min: 1 y[0] -2 y[1];\n1 y[0] 3 y[1] >= 1;\n-1 y[0] = 0;",
        'min: 1 a-1 -2 b_{2}^-x;\n1 a-1 3 b_{2}^-x >= 1;\n-1 "a-1" = 0;',
        '-1 "a" -3 b < 0;\n1 ~a\n= 1;\nmin: 1 a -1 b -1 b;',
    ],
)
def test_every_spelling_gives_the_same_clean_copy(tmp_path, text):
    assert clean(tmp_path, text) == PLAIN


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", None, "no constraint"),
        ("* only a comment\n", None, "no constraint"),
        ("* c\n+1 x1 >= 1\n+1 x2 >= 1;", 2, "expected the `;`"),
        ("+1 x1 >= 1;\n+1 x2 >= 1", 2, "ends before"),
        ("+1 x1 >= 1;\n+1 x2 +1 x", 2, "the end of the file"),
        ("min: +1 x1\n+1 x2 >= 1;", 2, "ends the `min:` line"),
        ("\n+1.5 x1 >= 1;", 2, "not a whole number"),
        ("1e3 x1 >= 1;", 1, "not a whole number"),
        ("1,000 x1 >= 1;", 1, "not a whole number"),
        ("+1 x1 >= 1.5;", 1, "expected a whole number"),
        ("+1 x1 >= x2;", 1, "expected a whole number"),
        ("+1 x1 + x2 >= 1;", 1, "no coefficient"),
        ("x1 >= 1;", 1, "no coefficient"),
        ("+1 -x1 >= 1;", 1, "minus sign"),
        ("min: +1 x1 +5;", 1, "no variable after"),
        ("+1 x1 ;", 1, "a relation"),
        ("min: 1 x1;\nmax: 1 x1;", 2, "second objective"),
        ("soft: ;\nmin: 1 x1;", 2, "second objective"),
        ("min: 1 x1;\n[2] 1 x1 >= 1;", 2, "second objective"),
        ("soft: 3;\n[0] 1 x1 >= 1;", 2, "above 0"),
        ("soft: 3;\n[2 1 x1 >= 1;", 2, "expected `]`"),
        ("1 a-1 >= 0;\n1 a-1 a-2 >= 1;", 2, "may be one name"),
        ("models: count;", 1, "counted"),
        ("c1: +1 x1 >= 1;", 1, "found 'c1:'"),
        ("c hello\np cnf 1 1\n1 0\n", 1, "DIMACS"),
        ("<!DOCTYPE html>", 1, "HTML"),
        pytest.param(f"\n{'9' * 100_002} x1 >= 1;", 2, "100,000 digits", id="long"),
    ],
)
def test_a_bad_file_is_refused_with_line_and_cause(tmp_path, text, line, cause):
    with pytest.raises(InputError) as refusal:
        read_opb(saved(tmp_path, text))
    assert refusal.value.line == line
    assert cause in refusal.value.cause
    assert refusal.value.remedy


@pytest.mark.parametrize("limit", ["opb.MAX_TERMS", "opb_text.MAX_OPB_BYTES"])
def test_the_limits_hold(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(f"hacklab.formats.{limit}", 4)
    with pytest.raises(InputError, match="limit"):
        read_opb(saved(tmp_path, PLAIN))


def test_a_damaged_file_is_read_or_refused(tmp_path):
    rng, outcomes = random.Random(0), set()
    for seed in range(400):
        data = bytearray(made(seed).text.encode())
        place = rng.randrange(len(data))
        data[place : place + rng.randint(0, 3)] = rng.choice(
            [b"", b"\xff", b"~", b'"', b"[", b"\0"]
        )
        try:
            outcomes.add(bool(clean(tmp_path, bytes(data))))
        except InputError:
            outcomes.add(False)
    assert outcomes == {True, False}


def test_a_header_that_miscounts_is_a_warning(tmp_path):
    (warning,) = read_opb(saved(tmp_path, PLAIN.replace("t= 2", "t= 3"))).warnings
    assert warning == "line 1: the header says 3 constraints, but there are 2."


@pytest.mark.parametrize(
    ("constraint", "printed", "shown"),
    [
        ("1 x2 1 x4 >= 1;", b"v x1 -x2\n", b"v -x1 x2 -x3 -x4 -x5\n"),
        ("1 x2 1 x4 >= 1;", b"v x2\nv x1\n", b"v -x1 -x3 x4\nv x2 -x5\n"),
        ("1 a 1 b >= 1;", b"v x1 -x2\n", b"v a -b\n"),
    ],
)
def test_declared_variables_get_a_value_even_if_unused(tmp_path, constraint, printed, shown):
    problem = read_opb(saved(tmp_path, f"* #variable= 5 #constraint= 1\n{constraint}"))
    assert b"".join(map(in_own_names(problem), printed.splitlines(keepends=True))) == shown


def test_integers_longer_than_pythons_limit_are_exact(tmp_path):
    assert f"+{'7' * 5000} x1 >= {'7' * 4999}8 ;" in clean(
        tmp_path, f"{'7' * 5000} a > {'7' * 5000};"
    )


@pytest.mark.parametrize(
    ("text", "category"),
    [
        ("1 ~x1 >= 1;", "DEC-LIN"),
        ("1 x1 x2 >= 1;", "DEC-NLC"),
        ("max: 1 x1;", "OPT-LIN"),
        ("min: 1 x1 ~x2; 1 x1 >= 0;", "OPT-NLC"),
        ("soft: ; [1] 1 x1 >= 1;", "SOFT-LIN"),
        ("[1] 1 x1 x2 >= 1;", "SOFT-NLC"),
        ("soft: 3; [1] 1 x1 >= 1; 1 x2 >= 1;", "PARTIAL-LIN"),
    ],
)
def test_the_class_and_the_format_follow_from_the_content(tmp_path, text, category):
    path = saved(tmp_path, text, "nameless")
    assert (read_opb(path).category, detected_format(path).name) == (category, "opb")


def test_dimacs_is_not_taken_for_opb(tmp_path):
    for text in ("p cnf 1 1\n1 0\n", "c a; b\n1 0\n", "0 c the empty clause;\n", ""):
        assert detected_format(saved(tmp_path, text, "nameless")).name == "cnf"


def test_the_clean_copy_is_restricted_and_has_the_same_models_at_the_same_costs(tmp_path):
    for seed in range(300):
        case = made(seed)
        names = names_in_order(read_opb(saved(tmp_path, case.text)))
        text = clean(tmp_path, case.text)
        assert all(map(RESTRICTED.fullmatch, text.splitlines())), text
        assert clean(tmp_path, text) == text
        copy = read_opb(tmp_path / "clean")
        assert copy.negated == (case.head == "max")
        assert sorted(copy.names) == sorted(f"x{n + 1}" for n in range(int(text.split()[2])))
        models = []
        for values in assignments(copy.names):
            if not (found := valued(copy, values)).fault:
                own = {name: values[f"x{n}"] for n, name in enumerate(names, 1)}
                assert case.cost(own) == (found.cost or 0), case.text
                models.append(found.cost or 0)
        assert sorted(models) == case.model_costs() or not names, case.text


def test_the_corpus_is_read_and_classed(corpus):
    with (corpus / "pb.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            if not row["path"].endswith(".xz"):
                assert read_opb(corpus / row["path"]).category == row["category"], row["path"]
