import gzip

import pytest

from hacklab.common.errors import InputError
from hacklab.common.outputs import refuse_to_overwrite

CNF = "c a comment\r\np  cnf 1 1\r\n1 0\r\n"
DIFF = "--- a/x\n+++ b/x\n@@ -1 +1 @@\n-a\n+b\n"


@pytest.mark.parametrize(
    ("name", "data", "content"),
    [
        ("a.CNF.xz", b"cut short", "an instance"),
        ("a", CNF.encode("utf-16"), "an instance"),
        ("a.gz", gzip.compress(CNF.encode()), "an instance"),
        ("a.txt", b"* no header\n+1 x1 +2 x2 >= 1;\n", "an instance"),
        ("a.patch", b"options: {rfirst: 5}\n", "a hack"),
        ("hack.patch.txt", f"My idea\n\n{DIFF}".encode(), "a hack"),
        ("pair.yml", b"members: [base]\n", "a portfolio"),
        (".hacklab/results.sqlite", b"SQLite format 3\0", "the lab's own files"),
    ],
)
def test_instances_and_hacks_are_known_by_name_or_content(tmp_path, name, data, content):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(data)
    (tmp_path / "link").symlink_to(name)
    for target in (name, "link"):
        with pytest.raises(InputError, match=f"would overwrite .*{content}"):
            refuse_to_overwrite(tmp_path / target)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.cnf.drat", b"1 -2 0\nd 1 0\n0\n"),
        ("proof", b"a\x02\x05\0d\x02\0"),
        ("a.pbp", b"pseudo-Boolean proof version 2.0\nrup >= 1 ;\n"),
        ("result", b"SAT\n1 0\n"),
        ("empty.cnf", b""),
        ("report.md", f"# A report\n\n```\n{DIFF}```\n".encode()),
    ],
)
def test_an_earlier_output_may_be_replaced_unless_it_is_also_the_input(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    refuse_to_overwrite(tmp_path / name, tmp_path / "missing")
    if data:
        with pytest.raises(InputError, match="overwrite the instance"):
            refuse_to_overwrite(tmp_path / name, tmp_path / name)
