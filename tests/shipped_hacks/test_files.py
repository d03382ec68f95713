"""Each shipped hack is a fit entry for the Hack track, and a plain diff."""

import re
import shutil
import subprocess

import pytest

from hacklab.hacks.size import SIZE_LIMIT
from hacklab.hacks.tree import read_tree, write_tree
from hacklab.solvers.build.lint import remarks
from tests.base_solver.formulas import ROOT
from tests.shipped_hacks.shipped import NAMES


def hackable(tree):
    """The few files that shipped hacks touch, which are quicker to write than all."""
    places = ("base_solver/core/", "base_solver/tracks/sat.py")
    return {path: data for path, data in tree.items() if path.startswith(places)}


@pytest.mark.parametrize("command", [("git", "apply"), ("patch", "-p1", "--fuzz=0", "-i")])
@pytest.mark.parametrize("name", NAMES)
def test_it_applies_with_the_usual_tools(library, name, command, tmp_path, monkeypatch):
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    patched = library.patched(name)
    write_tree(hackable(patched.base.tree), tmp_path)
    subprocess.run([*command, ROOT / "hacks" / f"{name}.patch"], cwd=tmp_path, check=True)
    assert read_tree(tmp_path) == hackable(patched.tree)


@pytest.mark.parametrize("name", NAMES)
def test_it_has_a_full_header_and_is_honest_about_its_size(library, name):
    patched = library.patched(name)
    header = patched.header
    assert all((header.title, header.author, header.base))
    assert "\n\n" in header.idea
    assert re.search(r"\b(19|20)\d\d\b", header.reference)
    assert (patched.size >= SIZE_LIMIT) == ("over the size limit" in header.idea)
    assert patched.size < SIZE_LIMIT or name != "champion"
    for path, lines in patched.own_lines.items():
        assert all(len(patched.source_line(path, line)) <= 100 for line in lines)


@pytest.mark.parametrize("name", NAMES)
def test_it_translates_to_fast_code(library, name):
    patched = library.patched(name)
    found = remarks(patched.tree)
    assert [it for it in found if it.kind == "mistake" or patched.owns(it.path, it.line)] == []


def test_the_catalogue_lists_just_the_shipped_hacks_and_says_which_are_too_large(library):
    page = (ROOT / "docs" / "catalogue.md").read_text()
    rows = re.findall(r"^\| \[`([\w-]+)`\]\(\.\./hacks/\1\.patch\)(†?) \| ", page, re.M)
    fits = {name: library.patched(name).size < SIZE_LIMIT for name in NAMES}
    assert sorted(rows) == [(name, "" if fits[name] else "†") for name in NAMES]
