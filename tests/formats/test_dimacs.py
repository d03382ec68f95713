import bz2
import codecs
import csv
import gzip
import lzma
import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Minisat22

from hacklab.common.errors import InputError
from hacklab.formats import blocks, dimacs_text
from hacklab.formats.dimacs import Cnf, read_dimacs, write_dimacs
from hacklab.formats.integers import MAX_VARIABLE

CASES = Path(__file__).parent.parent / "cases" / "dimacs"
ROWS = list(csv.DictReader((CASES / "expected.tsv").read_text().splitlines(), delimiter="\t"))

variables = st.integers(0, 8).flatmap(
    lambda n: st.integers(10**n, min(10 ** (n + 1), MAX_VARIABLE))
)
literals = st.builds(int.__mul__, variables, st.sampled_from([1, -1]))
formulas = st.lists(st.lists(literals, max_size=5), max_size=12)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("dimacs") / "formula.cnf"

    def read(data, block_bytes=blocks.BLOCK_BYTES):
        path.unlink(missing_ok=True)
        path.write_bytes(data)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(blocks, "BLOCK_BYTES", block_bytes)
            patch.setattr(dimacs_text, "BLOCK_BYTES", block_bytes)
            return read_dimacs(path)

    return read


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_each_case_is_read_or_refused(row):
    path = CASES / row["file"]
    if row["expect"] == "refuse":
        with pytest.raises(InputError) as refusal:
            read_dimacs(path)
        assert refusal.value.path == path
        assert refusal.value.remedy
        assert row["mention"] in str(refusal.value).replace(str(path), "").lower()
    else:
        with Minisat22() as solver:
            for clause in read_dimacs(path):
                solver.add_clause(clause)
            assert solver.solve() == (row["expect"] == "SAT")


@given(clauses=formulas)
def test_the_clean_copy_is_the_competitions_form(tmp_path_factory, clauses):
    path = tmp_path_factory.getbasetemp() / "clean.cnf"
    cnf = Cnf.from_clauses(clauses)
    write_dimacs(cnf, path)
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    assert path.read_text().splitlines() == [f"p cnf {cnf.variables} {len(clauses)}", *lines]
    again = read_dimacs(path)
    assert (list(again), again.variables, again.warnings) == (clauses, cnf.variables, ())


@given(
    clauses=formulas,
    rng=st.randoms(),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le"]),
    pack=st.sampled_from(
        [bytes, gzip.compress, bz2.compress, lambda d: lzma.compress(d, preset=0)]
    ),
    block_bytes=st.integers(5, 100),
)
def test_the_way_of_saving_changes_nothing(
    read, clauses, rng, line_end, encoding, pack, block_bytes
):
    gaps = [" ", "  ", "\t", "\n", "\n\n", "\u00a0", " c 1 é 0\n", "\n C--- p cnf 1 1\n"]
    words = [f"{n:{rng.choice('+-')}}" for clause in clauses for n in (*clause, 0)]
    text = f"c start\n P  Cnf\t0 {len(clauses)}\n" + "".join(w + rng.choice(gaps) for w in words)
    text += rng.choice(["", "\n%\n0\n", "\nc end", "\n\x1a"])
    data = pack(text.replace("\n", line_end).encode(encoding))
    assert list(read(data, block_bytes)) == clauses


@given(
    st.lists(st.sampled_from([*"0123456789", *"-+ \n" * 2, "0 ", "99999", "x", "."])).map("".join)
)
def test_a_body_is_read_as_python_reads_its_numbers_or_is_refused(read, body):
    data = f"p cnf 0 0\n{body} 0".encode()
    try:
        numbers = [int(word) for word in f"{body} 0".split()]
    except ValueError:
        numbers = None
    if numbers is None or max(map(abs, numbers)) > MAX_VARIABLE:
        with pytest.raises(InputError) as refusal:
            read(data)
        assert 2 <= refusal.value.line <= data.count(b"\n") + 1
    else:
        assert read(data).literals.tolist() == numbers


def test_damaged_files_are_read_or_refused_and_never_crash(read):
    rng, outcomes = random.Random(1), set()
    samples = [(CASES / row["file"]).read_bytes() for row in ROWS]
    samples += [pack(samples[0]) for pack in (bz2.compress, lzma.compress)]
    for _ in range(1000):
        data = bytearray(rng.choice(samples))
        for _ in range(rng.randint(1, 3)):
            place = rng.randint(0, len(data))
            data[place : place + rng.randint(0, 3)] = rng.randbytes(rng.randint(0, 2))
        try:
            cnf = read(bytes(data))
            assert len(list(cnf)) == cnf.clauses
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("start", [b"c ", b"comment ", b"  c", b"c\tp cnf 1 1 "])
def test_a_comment_longer_than_a_block_is_skipped(read, start):
    assert list(read(b"p cnf 2 2\n1 0\n" + start + b"7 0 " * 3000 + b"\n2 0", 64)) == [[1], [2]]


def test_a_formula_on_one_line_is_read_up_to_its_comment(read):
    data = b"p cnf 345 3000\n" + b"12 -345 0 " * 3000 + b"c " + b"7 0 " * 3000
    assert list(read(data, 64)) == [[12, -345]] * 3000


def test_an_endless_word_is_refused(read):
    with pytest.raises(InputError, match="line 2"):
        read(b"p cnf 1 1\n" + b"0" * 5000 + b"1 0\n", 64)


@pytest.mark.parametrize("block_bytes", [7, 8, 9, 1000])
def test_lines_are_counted_across_blocks(read, block_bytes):
    with pytest.raises(InputError, match="line 43: expected a literal, found 'None'"):
        read(b"c\r\np cnf 2 41\r\n" + b"1 2 0\r\n" * 40 + b"1 None 0\r\n", block_bytes)


def test_missing_zeros_are_named_with_their_line(read):
    (warning,) = read(b"p cnf 3 4\n1 2 0\n-1 3\n2 3 0\n-3 0\n").warnings
    assert warning.startswith("line 3: a closing 0 seems to be missing")


def test_clauses_over_several_lines_are_not_blamed_for_a_short_file(read):
    (warning,) = read(b"p cnf 2 6\n" + b"1 2\n0\n" * 5).warnings
    assert "cut short" in warning


def test_dubois100_is_warned_of(corpus):
    cnf = read_dimacs(next(corpus.glob("cnf/*/dubois100*")))
    assert cnf.clauses == 598
    assert cnf.warnings[0].startswith("line 14: a closing 0")


def test_unused_variables_are_kept_unless_the_header_is_absurd(read):
    assert read(b"p cnf 9 1\n2 0\n").variables == 9
    cnf = read(b"p cnf 99999999999999 99999999999999\n2 0\n")
    assert (cnf.variables, cnf.clauses, len(cnf.warnings)) == (2, 1, 2)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"p cnf 1 1\n1 0\np cnf 1 1\n-1 0\n", "line 3: a second header"),
        (b"1 0\np cnf 1 1\n", "line 2: the header comes after"),
        (b"p cnf 1\n1 0\n", "line 1: the header needs two"),
        (b"p cnf -1 1\n1 0\n", "line 1: the header needs two"),
        (b"p cnf 1 1\n1 cat 0\n", "line 2: expected a literal"),
        (b"p cnf 1 2\n1 0\n% remark\n-1 0\n", "line 3: expected a literal"),
        (b"p cnf 1 2\n1 0\n%\n-1 0\n", "line 4: the file goes on after"),
        (f"p cnf 1 1\n{MAX_VARIABLE + 1} 0\n".encode(), "line 2: .* beyond the limit"),
        (b"* #variable= 1 #constraint= 1\n+1 x1 >= 1;\n", "OPB"),
        (b"PK\x03\x04rest", "zip"),
        (b"c only a comment\n", "empty"),
        (codecs.BOM_UTF16_LE, "empty"),
    ],
)
def test_refusals_name_their_cause(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_dimacs(tmp_path / "none.cnf")
    with pytest.raises(InputError, match="directory"):
        read_dimacs(tmp_path)
