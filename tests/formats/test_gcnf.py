import gzip
import random

import pytest

from hacklab.common.errors import InputError
from hacklab.formats.gcnf import read_gcnf, write_gcnf
from hacklab.suites.generate.rng import Rng
from hacklab.suites.scramble.gcnf import permuted_gcnf
from tests.tracks.subsets import is_satisfiable, random_formula, text_of

CLEAN = "p gcnf 2 4 3\n{0} 1 2 0\n{1} -1 0\n{3} 0\n{1} 2 -2 0\n"
ROWS = [(0, [1, 2]), (1, [-1]), (3, []), (1, [2, -2])]


@pytest.fixture
def read(tmp_path):
    def run(text):
        (tmp_path / "f.gcnf").write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_gcnf(tmp_path / "f.gcnf")

    return run


def rows(gcnf):
    return list(zip(gcnf.groups.tolist(), gcnf.cnf, strict=True))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (CLEAN, ""),
        (CLEAN.replace("\n", "\r\n").encode("utf-16"), ""),
        (gzip.compress(CLEAN.encode("utf-8-sig")), ""),
        ("c {9} 1 0\n P GCNF 2 4 3\n{ 0 }1\n2 0{1}\t-1 0 c {7}\n{03}\n0 {1} +2 -2 0\n%\n0\n", ""),
        (CLEAN.partition("\n")[2], "no `p gcnf` header"),
        (CLEAN.removesuffix(" 0\n"), "line 5: the last clause lacks its closing 0"),
        (CLEAN.replace("2 4 3", "2 4 1"), "there is a group 3"),
        (CLEAN.replace("2 4 3", "2 5 3"), "may be cut short"),
    ],
)
def test_files_as_people_save_them(read, tmp_path, text, warning):
    gcnf = read(text)
    assert rows(gcnf) == ROWS
    assert [warning in found for found in gcnf.warnings] == [True] * bool(warning)
    write_gcnf(gcnf, tmp_path / "clean")
    assert (tmp_path / "clean").read_text() == CLEAN


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("p gcnf 2 2 1\n{1} 1 0\n\n2 0\n", 4, "has no group"),
        ("p gcnf 2 2 1\n1 0\n{1} 2 0\n", 2, "has no group"),
        ("p gcnf 2 2 1\n{1} 1\n{1} 2 0\n", 3, "no closing 0"),
        ("p gcnf 2 2 1\n{1}\n{1} 2 0\n", 3, "no closing 0"),
        ("p gcnf 2 2 1\n{1} 1 0\n{1}\n\n", 3, "ends after a group"),
        ("p gcnf 2 3 1\n{1} 1 0\n{1} 2", 3, "ends inside clause 2 of 3"),
        ("p gcnf 2 1 1\n{-1} 1 0\n", 2, "expected a group"),
        ("p gcnf 2 1 1\n{1 1 0\n", 2, "expected a group"),
        ("p gcnf 2 1 1\n{1} x1 y 0\n", 2, "XOR"),
        ("p gcnf 2 1 1\n{99999999999} 1 0\n", 2, "beyond the limit"),
        ("p gcnf 2 1\n", 1, "three whole numbers"),
        ("c\np cnf 2 1\n1 0\n", 2, "needs 'gcnf'"),
        (CLEAN + CLEAN, 6, "second header"),
        ("", None, "empty"),
    ],
)
def test_a_bad_file_is_refused_with_line_and_cause(read, text, line, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(text)
    assert refusal.value.line == line


def test_a_file_of_many_blocks(read, tmp_path):
    expected = [(n % 7, [n, -n - 1]) for n in range(1, 30_000)]
    text = "".join(f"{{{group}}}\n{a}\n{b} 0\n" for group, (a, b) in expected)
    write_gcnf(read(text), tmp_path / "clean")
    assert rows(read_gcnf(tmp_path / "clean")) == expected
    with pytest.raises(InputError, match="line 89998: this clause has no group"):
        read(text + "1 0\n")


def test_a_scramble_keeps_the_groups(read):
    def profile(formula):
        """What no renaming changes: each group's clause lengths, and what its absence does."""
        groups = {group for group, _ in formula}
        lengths = {g: sorted(len(clause) for own, clause in formula if own == g) for g in groups}
        return sorted((g == 0, lengths[g], is_satisfiable(formula, groups - {g})) for g in groups)

    rng, moved = random.Random(2), 0
    for seed in range(40):
        formula = random_formula(rng, grouped=True)
        scrambled = rows(permuted_gcnf(read(text_of(formula, grouped=True)), Rng(seed)))
        assert profile(scrambled) == profile(formula)
        moved += sorted(row[0] for row in scrambled) != sorted(row[0] for row in formula)
    assert moved > 20
