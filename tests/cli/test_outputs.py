"""No option that names an output overwrites an instance or a hack."""

import pytest

FILES = {"a.cnf": "p cnf 1 1\n1 0\n", "b.md": "p cnf 1 1\n-1 0\n", "hacks/x.patch": "title: X\n"}


@pytest.mark.parametrize(
    "command",
    [
        "solve a.cnf --proof a.cnf",
        "solve a.cnf --proof b.md",
        "solve a.cnf --hack x --proof hacks/x.patch",
        "preprocess a.cnf --proof hacks/x.patch",
        "preprocess a.cnf --out b.md --proof new.drat",
        "check hacks --suite a.cnf --report b.md",
    ],
)
def test_it_is_refused_and_nothing_is_written(hacklab, lab, command):
    (lab.root / "hacks").mkdir(exist_ok=True)
    for name, text in FILES.items():
        (lab.root / name).write_text(text)
    done = hacklab(command)
    assert (done.code, "would overwrite" in done.err) == (2, True)
    assert {name: (lab.root / name).read_text() for name in FILES} == FILES
    assert not (lab.root / "new.drat").exists()
