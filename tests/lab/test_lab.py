import re
from pathlib import Path

from hacklab.lab.settings import read_settings

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


def test_the_manuals_examples_run(lab, capsys):
    code = "".join(blocks("python-api.md", "python"))
    exec(code.replace('"lbd"', '"twin"').replace('"smoke"', '"units"'), {})
    printed = capsys.readouterr().out
    assert "twin inconclusive" in printed
    assert "<Outcome of 24 runs" in printed
    assert (lab.root / "lbd.html").exists()


def test_the_manuals_settings_are_read(tmp_path):
    pages = ("commands.md", "rules.md", "other-solvers.md", "clusters.md")
    text = "".join(block for page in pages for block in blocks(page, "yaml"))
    (tmp_path / "hacklab.yaml").write_text(text)
    settings = read_settings(tmp_path)
    assert (settings.bench.scrambles, settings.checker.memory_mb) == (5, 8000)
    assert settings.base.option == "-NAME=VALUE"
