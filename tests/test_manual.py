"""The manual says what the code does, and its links lead somewhere."""

import re
import subprocess
import sys

import pytest

from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CORE = ROOT / "base_solver" / "core"


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text()
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_the_worked_example_is_what_the_solver_prints(tmp_path):
    (formula,), (command,) = blocks("cdcl.md", "cnf"), blocks("cdcl.md", "sh")
    (tmp_path / "example.cnf").write_text(formula)
    argv = [sys.executable, "-m", *command.split()]
    done = subprocess.run(argv, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 10
    assert "".join(blocks("cdcl.md", "text")) in done.stdout
    assert "conflicts=2 " in done.stdout
    assert "minimized_literals=1 " in done.stdout


def test_the_worked_example_quotes_the_source():
    source = " ".join(word for file in CORE.glob("*.py") for word in file.read_text().split())
    quoted = [" ".join(block.split()) for block in blocks("cdcl.md", "python")]
    assert quoted
    assert [code for code in quoted if code not in source] == []


def test_the_glossary_finds_each_name_in_the_file_that_it_gives():
    table = (ROOT / "docs" / "glossary.md").read_text().partition("| MiniSat 2.2.0 |")[2]
    rows = [row.split(" | ") for row in table.splitlines()[2:]]
    assert len(rows) > 15
    for _, ours, files in rows:
        source = "".join((CORE / name).read_text() for name in re.findall(r"`(.+?)`", files))
        names = re.findall(r"`(?:s\.)?(\w+)`", re.sub(r"\(.*?\)", "", ours))
        assert [name for name in names if not re.search(rf"\b{name}\b", source)] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_source_paths_exist(page):
    text = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
    for path in re.findall(r"`((?:hacklab|base_solver|tests|measure)/[a-z_/.]+)`", text):
        assert (ROOT / path).exists(), path


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name}" not in readme] == []
