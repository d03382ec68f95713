import bz2
import csv
import gzip
import io
import lzma
import random

import pytest

from base_solver import Solver, dimacs
from tests.base_solver.formulas import ROOT, as_dimacs, loaded, random_clauses

CASES = ROOT / "tests" / "cases" / "dimacs"
with (CASES / "expected.tsv").open() as table:
    ROWS = list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("chunk", [dimacs.CHUNK, 23])
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_each_case_is_read_or_refused(row, chunk, monkeypatch):
    monkeypatch.setattr(dimacs, "CHUNK", chunk)
    solver = Solver()
    if row["expect"] != "refuse":
        solver.read(CASES / row["file"])
        assert solver.solve() == (row["expect"] == "SAT")
        return
    with pytest.raises(dimacs.DimacsError, match=row["file"]) as refusal:
        solver.read(CASES / row["file"])
    assert row["mention"] in str(refusal.value).lower()


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", " "])
def test_where_chunks_end_makes_no_difference(pack, line_end, monkeypatch):
    clauses = random_clauses(5, 300, 200)
    header, body = as_dimacs(clauses).split("\n", 1)
    text = f"c {'long 1 0 ' * 30}\n{header}\n{body.replace(chr(10), line_end)}"
    for chunk in (31, 32, 1000):
        monkeypatch.setattr(dimacs, "CHUNK", chunk)
        solver = Solver()
        assert solver.read(io.BytesIO(pack(text.encode()))) == []
        assert solver.clauses() == loaded(clauses).clauses()


def test_noise_is_read_or_refused_alike_in_both_modes():
    rng = random.Random(0)
    pieces = [b"1", b"-2", b"3", b"0", b" ", b" ", b" ", b"\n", b"-", b"c", b"\xff", b"p cnf 3 2"]
    outcomes = []
    for _ in range(300):
        text = b"".join(rng.choices(pieces, k=5))
        for interpreted in (False, True):
            solver = Solver(interpreted=interpreted)
            try:
                outcomes.append((solver.read(io.BytesIO(text)), solver.clauses()))
            except dimacs.DimacsError as error:
                outcomes.append(str(error))
    assert outcomes[::2] == outcomes[1::2]
    assert {type(outcome) for outcome in outcomes} == {str, tuple}
