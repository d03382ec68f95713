import json
from pathlib import Path

import pytest


def listed(hacklab):
    return {each["name"]: each for each in json.loads(hacklab("list --json").out)}


@pytest.fixture
def editor(lab, monkeypatch):
    script = lab.root / "my editor"
    script.write_text("#!/bin/sh\nprintf '#x[i]\\n' >> \"$1\"\n")
    script.chmod(0o755)
    monkeypatch.delenv("VISUAL", raising=False)
    monkeypatch.setenv("EDITOR", str(script))


def test_a_hacks_life(hacklab, lab, editor):
    assert hacklab("new mine --title '[red]Lazy \x1b[2J'").code == 0
    assert "size 5 / 1000" in hacklab("edit mine restart").out
    assert "+#x[i]" in (lab.root / "hacks" / "mine.patch").read_text()
    shown = hacklab("show mine").out
    assert "mine: [red]Lazy \\x1b[2J" in shown
    assert "\n+#x[i]\n" in shown
    assert "[red]Lazy ?[2J" in hacklab("list").out

    assert hacklab("solve units/units1.cnf --hack mine --interpreted").code == 10
    assert "size 10 / 1000" in hacklab("edit mine").out
    assert "mine@2" in hacklab("revert mine 1").out
    assert [line.split()[0] for line in hacklab("revisions mine").out.splitlines()] == [
        "mine@1",
        "mine@2",
    ]

    hacklab("import hacks/mine.patch --name copy")
    hacklab("rename mine lazy")
    hacklab("delete copy")
    assert {"mine", "copy", "lazy"} & set(listed(hacklab)) == {"lazy"}
    assert "copy" in hacklab("restore").out.split()
    hacklab("restore copy")
    assert listed(hacklab)["copy"]["edit_distance"] == 5


def test_a_conflicting_stack_is_resolved_in_a_new_hack(hacklab, lab):
    for name in ("one", "two"):
        file = lab.hacks.new(name) / "base_solver" / "__init__.py"
        file.write_text(f"# {name}\n{file.read_text().partition(chr(10))[2]}")
    refused = hacklab("show one+two")
    assert refused.code == 1
    assert "hacklab new NAME --from one+two" in refused.err
    assert "conflicts to resolve" in hacklab("new both --from one+two").err


def test_a_broken_hack_hides_no_other(hacklab, lab):
    hacklab("new mine")
    (lab.root / "hacks" / "essay.patch").write_text("I had no time.\n")
    said = hacklab("list")
    assert (said.code, "mine" in said.out, "essay.patch" in said.err) == (0, True, True)
    assert listed(hacklab)["essay"]["edit_distance"] is None


def test_a_missing_editor_names_the_folder(hacklab, monkeypatch):
    monkeypatch.setenv("VISUAL", "no-such-editor --wait")
    hacklab("new mine")
    said = hacklab("edit mine")
    assert said.code == 2
    assert hacklab("edit mine --path").out.strip() in said.err


def test_an_export_carries_the_stored_results(hacklab, lab, little_work):
    hacklab("new mine --from base:rfirst=7")
    hacklab("bench mine --against base --suite units/units2.cnf")
    assert hacklab("export mine --out 'my entry'").code == 0
    assert "mine is inconclusive" in (lab.root / "my entry" / "description.md").read_text()
    assert hacklab("export mine --out 'my entry'").code == 2


def test_a_new_hack_leads_through_the_loop(hacklab, editor):
    assert "hacklab edit mine\n      hacklab check mine\n" in hacklab("new mine").out
    assert "changes no line" in hacklab("show mine").out
    assert "Next: hacklab check mine" in hacklab("edit mine").out
    assert "changes no line" not in hacklab("show mine").out


def test_without_a_terminal_no_editor_is_guessed(hacklab, monkeypatch):
    monkeypatch.setenv("VISUAL", "")
    monkeypatch.setenv("EDITOR", "")
    monkeypatch.setattr("hacklab.lab.editor.FALLBACKS", ("true",))
    monkeypatch.setattr("os.isatty", lambda _: False)
    said = hacklab("edit lbd")
    tree = Path(".hacklab", "work", "lbd")
    assert said.code == 2 and "no terminal" in said.err and str(tree) in said.err
