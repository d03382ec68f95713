import csv
import io
import json
from dataclasses import replace
from itertools import pairwise

import pytest

from hacklab.cli.main import main
from hacklab.common.errors import HackError, InputError
from hacklab.formats.solver_output import read_output
from hacklab.insight.trace import text_plots
from hacklab.insight.trace.files import write_trace
from hacklab.insight.trace.instrument import traced
from hacklab.insight.trace.sentences import sentences
from hacklab.insight.trace.tracing import Trace, TracedRun, TracePoint
from hacklab.lab.solving import Solving

KEYS = {"conflicts", "seconds", "restarts", "learnts", "lbd", "size", "trail", "level"}


def made_up(name="mine", conflicts=1000):
    def run(restarts, learnts, counters):
        steps = range(conflicts // 10, conflicts + 1, conflicts // 10)
        points = [
            TracePoint(n, n / 1000, n * restarts // 100, learnts, 5, 20, 300, 12, counters)
            for n in steps
        ]
        return TracedRun(tuple(points), {"restarts": restarts}, 0.0, False)

    runs = {name: run(9, 100, {"blocked": 4}), "base": run(1, 300, {})}
    return Trace(name, "base", "x.cnf", 20, runs)


def test_a_traced_run_makes_the_plain_search_and_shows_the_hacks_own_numbers(lab, capsys):
    assert main(["trace", "ema", "short.cnf", "--json", "--out", "trace.csv"]) == 0
    found = json.loads(capsys.readouterr().out)
    for name, points in found["series"].items():
        with (lab.root / "out").open("wb") as out:
            lab.solve(Solving(file="short.cnf", solver=name), out)
        plain = read_output(lab.root / "out").signature
        assert found["signatures"][name] == plain
        assert set(points[0]) >= KEYS
        assert 200 <= len(points) <= 400
        assert [points[-1][key] for key in ("conflicts", "restarts")] == [
            plain["conflicts"],
            plain["restarts"],
        ]
        steps = pairwise([{"conflicts": 0}, *points])
        literals = sum(now["size"] * (now["conflicts"] - was["conflicts"]) for was, now in steps)
        assert literals == pytest.approx(plain["conflict_literals"], abs=20)
        assert all(1 <= p["lbd"] <= min(p["size"], p["level"]) <= p["trail"] for p in points)
    assert found["series"]["ema"][-1]["counters"]["fast_lbd"] > 1
    assert found["series"]["base"][-1]["counters"] == {}
    assert "s.fast_lbd" in (lab.root / "trace.csv").read_text().partition("\n")[0]


def test_an_instance_of_the_last_bench_goes_by_its_name_and_a_time_limit_keeps_the_points(
    lab, capsys, monkeypatch
):
    (lab.root / "far").mkdir()
    (lab.root / "endless.cnf").rename(lab.root / "far" / "endless.cnf")
    lab.bench("base", suites=["far"], timeout=0.1, scrambles=1, jobs=1)
    monkeypatch.setenv("COLUMNS", "80")
    assert main(["trace", "base", "endless", "--timeout", "0.6"]) == 0
    shown = capsys.readouterr().out
    assert "base was stopped after" in shown
    assert "LBD of new clauses" in shown
    with pytest.raises(InputError, match=r"Did you mean 'endless\.cnf'"):
        lab.trace("base", "endles.cnf")


def test_a_formula_without_a_conflict_says_so(lab):
    (lab.root / "unit.cnf").write_text("p cnf 1 1\n1 0\n")
    trace = lab.trace("base", "unit.cnf", out="unit.svg")
    assert "ended after 0 conflicts" in sentences(trace)[0]
    assert text_plots.plots(trace, 80) == []


def test_the_notes_move_no_line_of_a_hack(lab):
    for name in ("chrono", "vivify", "slow-dict+base@95c2c2cf319d0116"):
        patched = lab.hacks.patched(name)
        tree = traced(patched).tree
        assert sum(data.count(b"; trace_conflict(s)") for data in tree.values()) >= 1
        for path, lines in patched.own_lines.items():
            new = tree[path].decode().split("\n")
            assert all(new[n - 1].startswith(patched.source_line(path, n)) for n in lines)


def test_a_hack_without_a_needed_field_is_told_which(lab):
    base, path = lab.hacks.patched("base"), "base_solver/core/state.py"
    tree = {**base.tree, path: base.tree[path].replace(b" learnts:", b" kept:")}
    with pytest.raises(HackError, match=r"s\.learnts"):
        traced(replace(base, tree=tree))


def test_the_largest_differences_are_put_in_words():
    assert sentences(made_up())[1:] == [
        "Beside base, over the first 1,000 conflicts, it restarts 9 times as often, "
        "and it keeps a third as many learnt clauses."
    ]
    assert "too few conflicts" in sentences(made_up(conflicts=50))[-1]


@pytest.mark.parametrize("width", [20, 76, 156])
def test_plots_fit_their_width_and_need_no_colour(width):
    rows = ["".join(text for text, _ in row) for row in text_plots.plots(made_up(), width)]
    assert max(map(len, rows)) <= width
    assert "s.blocked" in "".join(rows)
    assert {"╭", text_plots.DOT} <= set("".join(rows[:7]))


def test_a_name_stays_text_in_every_file(tmp_path):
    trace = made_up("=<b>$x$")
    for form in ("html", "svg", "pdf", "csv"):
        write_trace(trace, tmp_path / f"t.{form}")
    for form in ("html", "svg"):
        text = (tmp_path / f"t.{form}").read_text()
        assert "<b>" not in text
        assert "=&lt;b&gt;$x$" in text
    assert (tmp_path / "t.pdf").read_bytes().startswith(b"%PDF")
    first = next(csv.DictReader(io.StringIO((tmp_path / "t.csv").read_text())))
    assert (first["solver"], first["restarts"], first["s.blocked"]) == ("'=<b>$x$", "9", "4")
    with pytest.raises(InputError, match=r"\.svg, \.pdf"):
        write_trace(trace, tmp_path / "t.png")
