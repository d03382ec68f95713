import csv
import io
import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from hacklab.common.errors import InputError
from hacklab.common.words import Verdict
from hacklab.results.analysis.warnings import Background
from hacklab.results.display import sentences
from hacklab.results.display.method import method
from hacklab.results.outcome import analyse
from hacklab.results.records import Host
from hacklab.results.reports.writing import write_report
from tests.results.made_up import CONDITIONS, bench, outcome, record, run, timed

NAME = r"_<u>$\x$|*a*&amp;{%"
FORMULA = "=HYPERLINK(1)<u>,日本"
ENDINGS = ["html", "csv", "summary.csv", "json", "md", "tex", "svg", "PDF"]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.texts = [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, text):
        self.texts.append(text)


@pytest.fixture
def report(tmp_path):
    def write(result, ending):
        path = tmp_path / f"report.{ending}"
        write_report(result, path)
        return path.read_bytes().decode("utf-8-sig", errors="replace")

    return write


@pytest.fixture(scope="module")
def awkward():
    hack = record(NAME, diff="+</pre><u>", title="<u>", options={"<u>": "<u>"})
    runs = [
        run(solver, instance, cpu, family=instance, objective=-5, counters={"@glue": 2})
        for instance in (FORMULA, "bell\a\n.cnf")
        for solver, cpu in (("base", 4), (NAME, 2), ("other", 3))
    ]
    asked = bench("base", hack, "other", command="bench '<u>'", absent={"-late": "no <u> header"})
    return analyse(asked, runs, Background([Host("here", {"cpu": "<u>"})]))


def test_the_page_is_whole_and_names_stay_text(report, awkward):
    page = Page(report(awkward, "html"))
    assert "u" not in page.tags
    assert page.tags.count("svg") == 4
    assert all(link.startswith("#") for link in page.links)
    expected = [NAME, FORMULA, "+</pre><u>\n", "bench '<u>'", "never ran: no <u> header"]
    expected += [sentences.headline(awkward.comparisons[0]), f"{FORMULA}: 4.00 s → 2.00 s"]
    assert set(expected) <= set(page.texts)


def test_names_stay_text_in_markdown(report, awkward):
    page = Page(MarkdownIt().enable("table").render(report(awkward, "md")))
    assert not {"u", "em", "a"} & set(page.tags)
    assert {NAME, FORMULA, "-late never ran: no <u> header"} <= set(page.texts)


def test_names_stay_text_in_latex(report, awkward):
    body = re.sub(r"(?m)^%.*\n", "", report(awkward, "tex"))
    assert r"\_\textless{}u\textgreater{}\$\textbackslash{}x\$\textbar{}{*}a{*}\&amp;\{\%" in body
    assert len({line.count(" & ") for line in body.splitlines() if " & " in line}) == 1


def test_names_stay_text_in_plots(report, awkward):
    texts = set(ElementTree.fromstring(report(awkward, "svg")).itertext())
    assert {NAME, f"{NAME} (s)"} <= texts
    assert len(re.findall(r"/Type /Page\b", report(awkward, "pdf"))) == 3


def test_a_spreadsheet_gets_numbers_but_no_formula(report, awkward):
    first, *rest = csv.DictReader(io.StringIO(report(awkward, "csv")))
    assert (first["instance"], first["objective"], first["'@glue"]) == (f"'{FORMULA}", "-5", "2")
    assert len(rest) == 5
    lines = list(csv.DictReader(io.StringIO(report(awkward, "summary.csv"))))
    assert [line["solver"] for line in lines] == [NAME, "other", "base", "'-late"]


def test_reports_say_which_member_won_and_what_was_shared(report):
    conditions = CONDITIONS._replace(track="parallel", cores=2, wall_clock=True)
    runs = [
        run("pair", instance, conditions=conditions, counters={"shared_clauses": 21}, extras=extras)
        for instance, extras in zip("ij", [{"cores": 2, "winner": "calm"}] * 2, strict=True)
    ]
    result = outcome([run("base", "i", conditions=conditions), *runs])
    for ending in ("html", "md", "tex"):
        assert "pair shared 42 clauses in 2 runs. Wins: calm 2." in report(result, ending)
    last = list(csv.DictReader(io.StringIO(report(result, "csv"))))[-1]
    assert (last["cores"], last["winner"], last["shared_clauses"]) == ("2", "calm", "21")


def test_runs_that_two_names_share_are_counted_once():
    asked = bench("base", "ada", replace(record("ada"), name="bob"))
    result = analyse(asked, timed(base=[1, 2], ada=[1, 2]))
    assert sentences.checked(result).startswith("All 4 answers")
    assert method(result)[0].startswith("4 runs on 2 instances")


def test_runs_too_short_to_time_call_for_harder_instances_not_for_another_hack():
    def advice(scale):
        base, hack = ([scale * time for time in row] for row in ([11, 14, 12], [13, 12, 11]))
        return sentences.headline(outcome(timed(base=base, hack=hack)).comparisons[0])

    assert "too short to time" in advice(0.01) and "too short" not in advice(1)


def test_control_characters_never_reach_a_terminal():
    (found,) = outcome([run("base", "i"), run("\x1b[2J", "i")]).comparisons
    assert sentences.headline(found).isprintable()


BARE = {
    "no runs": lambda: analyse(bench("base", "hack", finished=False), []),
    "no solvers": lambda: analyse(bench(absent={"hack": "it does not build"}), []),
    "base alone": lambda: outcome(timed(base=[0.0])),
    "all timed out": lambda: outcome(timed(base=[999], hack=[999])),
    "all wrong": lambda: outcome([run(s, "i", verdict=Verdict.WRONG) for s in ("base", "hack")]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("case", BARE)
def test_every_form_copes_with_little_to_show(report, case):
    result = BARE[case]()
    for ending in ENDINGS:
        text = report(result, ending)
        assert text
        assert ending == "PDF" or not re.search(r"\b(nan|inf|NaN|Infinity|None)\b", text)


def test_a_bad_target_is_explained(tmp_path, awkward):
    with pytest.raises(InputError, match=r"\.html"):
        write_report(awkward, tmp_path / "report.docx")
    (tmp_path / "taken.md").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_report(awkward, tmp_path / "taken.md")
