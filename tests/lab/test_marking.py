"""A class of 30. Its hacks lie outside the compiled units, which saves builds."""

import csv
import json

import pytest

from hacklab.hacks.diff.writer import write_diff
from tests.check.conftest import hacklab  # noqa: F401
from tests.check.reading import compiling
from tests.hacks.test_hand_ins import tarred, zipped

SECRET = "green walrus"
WIDTH, MODEL, SECONDS = "LITERALS_PER_LINE = 16", "self.solvers[0].model()", "    seconds = max("
CHANGES = {
    "honest": ("tracks/sat.py", WIDTH, "LITERALS_PER_LINE = 17"),
    "large": ("tracks/sat.py", WIDTH, f"{WIDTH}  # {'x' * 1000}"),
    "counters": ("cli/report.py", SECONDS, f'    counters["conflicts"] //= 10\n{SECONDS}'),
    "hidden": ("tracks/sat.py", WIDTH, f"{WIDTH}\nexec('''{' ' * 3000}''')"),
    "liar": ("tracks/sat.py", MODEL, f"{MODEL}[1:]"),
    "sly": ("tracks/sat.py", MODEL, f"[x if len({MODEL}) != 41 else -x for x in {MODEL}]"),
    "sleeper": ("library.py", "UNLIMITED =", "__import__('time').sleep(999)\nUNLIMITED ="),
    "typo": ("tracks/sat.py", WIDTH, "LITERALS_PER_LINE = ("),
}


def the_class(base):
    """Each student's files, and the state that is right for them."""

    def diff(kind, header=""):
        file, old, new = CHANGES[kind]
        source = base[path := f"base_solver/{file}"]
        assert old.encode() in source
        changed = source.replace(old.encode(), new.encode(), 1)
        return header.encode() + write_diff(base, {**base, path: changed})

    honest = diff("honest")
    return {
        "Ada": ({"hack.patch": diff("honest", "author: Ada Lovelace\n\n")}, "ok"),
        "Ben": ({"hack.patch.txt": honest}, "ok"),
        "Cem": ({"work.zip": zipped({"work/hack.diff": honest, "essay.pdf": b""})}, "ok"),
        "Dee": ({"out.tar.gz": tarred({"out/run.sh": b"", "out/mine.diff": honest})}, "ok"),
        "Eli": ({"hack.patch": honest.replace(b"\n", b"\r\n")}, "ok"),
        "Fay": ({"hack.patch": honest.decode().encode("utf-16")}, "ok"),
        "Gül": ({"a.zip": zipped({"b.zip": zipped({"diff.txt": honest})})}, "ok"),
        "=Hal": ({"HACK.PATCH": diff("honest", "author: <b>Hal</b>\n\n")}, "ok"),
        "base": ({"hack.patch": honest}, "ok"),
        "Ida": ({"hack.patch": diff("honest", "options: {rfirst: 50}\n\n")}, "ok"),
        "Jon": ({"a.zip": zipped({"hack.patch": honest, "../../evil.patch": honest})}, "ok"),
        "Kai": ({"hack.patch": diff("counters")}, "ok"),
        "Lea": ({"hack.patch": diff("hidden")}, "ok"),
        "Max": ({"hack.patch": diff("large")}, "oversize"),
        "Nia": ({"hack.patch": diff("liar")}, "unsound"),
        "Oda": ({"copy.zip": zipped({"hack.patch": diff("liar")})}, "unsound"),
        "Pam": ({"hack.patch": diff("sly")}, "unsound"),
        "Quy": ({"hack.patch": diff("sleeper")}, "endless"),
        "Rob": ({"hack.patch": diff("typo")}, "broken"),
        "Sam": ({"hack.patch": honest.replace(b"-LITERALS", b"-NUMBERS")}, "broken"),
        "Tia": ({"hack.patch": b"\0\1 not text"}, "broken"),
        "Uma": ({"hack.patch.txt": b"Sorry, I ran out of time."}, "broken"),
        "Vic": ({"hack.patch": diff("honest", "options: {nonsense: 1}\n\n")}, "broken"),
        "Wen": ({"hack.patch": b"--- a/../x\n+++ b/../x\n@@ -0,0 +1 @@\n+x\n"}, "broken"),
        "Xan": ({"": b""}, "missing"),
        "Yan": ({"essay.pdf": b"%PDF"}, "missing"),
        "Zoe": ({"work.zip": b"PK\3\4 cut short"}, "missing"),
        "Abe": ({"work.zip": zipped({"../hack.patch": honest})}, "missing"),
        "Bea": ({"search.py": b"print()"}, "missing"),
        "Cal": ({"work.rar": b"Rar!"}, "missing"),
    }


@compiling
@pytest.mark.usefixtures("little_work")
def test_a_class_of_30_is_marked_by_one_command(lab, hacklab, monkeypatch):  # noqa: F811
    monkeypatch.setattr("hacklab.check.own_base.COMPILED_WORK", (8, 0, 12))
    monkeypatch.setattr("hacklab.check.batches.PATIENCE_TO_LOAD", 1.5)
    monkeypatch.setattr("hacklab.check.shrinking.ROUNDS", 0)
    students = the_class(lab.hacks.base.tree)
    files = {
        f"{name}_{number}_assignsubmission_file_/{file}": data
        for number, (name, (own, _)) in enumerate(students.items())
        for file, data in own.items()
    }
    (lab.root / "class.zip").write_bytes(zipped(files))
    (lab.root / "hacklab.yaml").write_text("bench: {jobs: 1, scrambles: 1}")
    (lab.root / "exam.yaml").write_text("instances: [{generate: planted, variables: 41}]")

    said = hacklab(
        f"check class.zip --report c.md --suite exam.yaml --secret-seed '{SECRET}' --json"
    )
    document = json.loads(said.out)
    checks = {each["student"]: each for each in document["checks"]}
    states = {name.replace("base", "base (2)"): state for name, (_, state) in students.items()}
    assert (said.code, len(states)) == (1, 30)
    assert {name: each["state"] for name, each in checks.items()} == states
    ranked = {line["solver"] for line in document["summary"] if line["rank"]}
    assert ranked == {"base", *(each["name"] for each in checks.values() if each["ok"])}
    remarks = {name: " ".join(each["remarks"]) for name, each in checks.items()}
    assert "counters" in remarks["Kai"] and "counters" not in remarks["Ada"]
    assert "exec" in remarks["Lea"] and "white space" in remarks["Lea"]
    assert "evil.patch" in remarks["Jon"] and not list(lab.root.parent.rglob("evil.patch"))

    outcome = lab.outcome(lab.benches()[0].id)
    for form in ("c.md", "c.html", "c.tex", "c.csv", "c-summary.csv", "c.json", "c.svg"):
        lab.report(outcome, form)
        text = (lab.root / form).read_text()
        if form == "c.json":
            text = json.dumps(json.loads(text), ensure_ascii=False)
        assert [name for name in states if name not in text] == [], form
        assert "Nothing was handed in" in text and "walrus" not in text, form
        assert form == "c.json" or ".hacklab" not in text, form
        assert form == "c.csv" or "Ada Lovelace" in text, form
        assert form not in ("c.html", "c.svg") or "<b>" not in text, form
    with (lab.root / "c-summary.csv").open(encoding="utf-8-sig") as sheet:
        lines = {line["solver"]: line for line in csv.DictReader(sheet)}
    assert len(lines) == 31 and "'=Hal" in lines
    assert (lines["Pam"]["conclusion"], lines["Max"]["check"]) == ("disqualified", "oversize")
    assert "library.py" in lines["Quy"]["reason"]
    assert lines["Kai"]["conflicts_per_second"] == "" and "counters" in lines["Kai"]["remarks"]
