import gzip

import pytest

from hacklab.common.errors import InputError
from hacklab.formats.blocks import BLOCK_BYTES
from hacklab.formats.qdimacs import read_qdimacs, write_qdimacs
from hacklab.suites.file_formats import detected_format

PLAIN = "p cnf 4 2\ne 1 2 0\na 3 0\ne 4 0\n1 -3 4 0\n2 -4 0\n"


def read(folder, text):
    (folder / "given").write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_qdimacs(folder / "given")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (PLAIN, ""),
        (PLAIN.replace("\n", "\r\n").encode("utf-16"), ""),
        (gzip.compress(PLAIN.encode()), ""),
        (PLAIN.upper().replace(" ", "\t"), ""),
        (PLAIN.replace("a 3 0", "c note\n\n  a3 0 c why"), ""),
        (PLAIN.replace("e 1 2 0", "e 1 0\na 0\ne 2 0"), ""),
        (PLAIN.replace("1 2 0\n", "1\n2\n0 ").replace("4 0\n1", "4 0 1"), ""),
        (PLAIN.replace("e 1 2 0\n", ""), "no quantifier binds variable 1 and 1 more"),
        (PLAIN.replace("a 3 0", "a 3"), "line 3: the closing 0 is missing"),
        (PLAIN.replace("4 2", "3 2"), "the highest is 4"),
        (PLAIN.partition("\n")[2], "no `p cnf` header"),
    ],
)
def test_every_spelling_gives_the_same_clean_copy(tmp_path, text, warning):
    qbf = read(tmp_path, text)
    write_qdimacs(qbf, tmp_path / "clean")
    assert (tmp_path / "clean").read_text() == PLAIN
    assert [warning in each for each in qbf.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (PLAIN + "a 5 0\n", 7, "after clauses"),
        (PLAIN.replace("e 4", "e 3"), 4, "variable 3 is quantified at line 3 too"),
        (PLAIN.replace("a 3", "a -3"), 3, "-3 is no variable"),
        (PLAIN.replace("a 3", "a x3"), 3, "XOR"),
        (PLAIN.replace("e 4 0", "d 4 3 0"), 4, "DQDIMACS"),
        ("p cnf 3 2\na 1 0\ne 2\n3 0\n1 2 0\n", 3, "runs into the first clause"),
        ("p cnf 3 2\na 1 0\ne 2", 3, "ends inside"),
        (PLAIN + "1 y 0\n", 7, "expected a literal"),
        ("#QCIR-G14\nexists(1)\n", 1, "QCIR"),
    ],
)
def test_a_bad_file_is_refused_with_line_and_cause(tmp_path, text, line, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(tmp_path, text)
    assert refusal.value.line == line


def test_a_block_may_be_longer_than_what_is_read_at_once(tmp_path):
    count = BLOCK_BYTES // 2
    qbf = read(tmp_path, f"p cnf {count} 1\na {' '.join(map(str, range(1, count + 1)))} 0\n1 0\n")
    assert ([len(block.variables) for block in qbf.prefix], qbf.warnings) == ([count], ())


@pytest.mark.parametrize(
    ("name", "wanted", "text", "found"),
    [
        ("nameless", (), PLAIN, "qdimacs"),
        ("a.cnf", ("qdimacs",), PLAIN, "qdimacs"),
        ("a.cnf", ("qdimacs",), "p cnf 1 1\n1 0\n", "qdimacs"),
        ("a.qdimacs", ("cnf",), PLAIN, "qdimacs"),
        ("nameless", (), "c a comment\np cnf 1 1\n1 0\n", "cnf"),
    ],
)
def test_the_format_follows_from_the_track_or_the_content(tmp_path, name, wanted, text, found):
    (tmp_path / name).write_text(text)
    assert detected_format(tmp_path / name, wanted).name == found
