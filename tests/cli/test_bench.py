import json
import re
import resource
import signal

import psutil
import pytest

from hacklab.lab import events
from tests.cli.processes import in_terminal, started, until

KEYS = {
    "runs": "solver instance scramble answer verdict reason cpu wall memory_mb signature objective",
    "summary": "solver solved wrong par2 rank",
    "comparisons": "solver against speedup low high conclusion",
}


def stored(lab):
    return sum(len(lab.outcome(bench.id).runs) for bench in lab.benches())


def test_the_table_the_conclusion_and_what_next(hacklab):
    said = hacklab("bench quitter")
    assert said.code == 0
    assert re.search(r"units +\S+ s +unknown +0\.000\d\d× +■{8}\|\n", said.out)
    assert "units3.cnf" not in said.out
    assert re.search(r"units3\.cnf .* \d\.\d\d s +unknown\n", hacklab("compare --instances").out)
    assert re.search(r"quitter +0 / 6 +600\.0 s\n", said.out)
    assert "All 6 answers verified" in said.out
    assert "quitter is slower than honest on this suite" in said.out
    assert "Next: hacklab report --bench 1 --out report.html" in said.out
    assert "12 runs" in said.err


def test_json_is_one_document_and_compare_gives_it_again(hacklab):
    benched = json.loads(hacklab("bench twin --json --scrambles 0 third").out)
    for part, keys in KEYS.items():
        assert set(keys.split()) <= set(benched[part][0])
    assert {run["scramble"] for run in benched["runs"]} == {0}
    assert len(benched["runs"]) == 18
    for line in ("compare twin third", "compare", "compare --bench 1"):
        compared = json.loads(hacklab(f"{line} --json").out)
        assert [compared[part] for part in KEYS] == [benched[part] for part in KEYS]
    narrowed = json.loads(
        hacklab("compare twin --suite units/units2.cnf --rules sat2011 --json").out
    )
    assert (len(narrowed["runs"]), narrowed["ranking"]) == (2, "solved-cpu")
    assert "hacklab bench twin third" in hacklab("benches").out


def test_a_wrong_answer_gives_exit_code_1_everywhere(hacklab, lab):
    said = hacklab("bench liar")
    assert said.code == 1
    assert "liar is disqualified" in said.out
    assert hacklab("compare liar").code == 1
    assert hacklab("report liar --out liar.md").code == 1
    assert "disqualified" in (lab.root / "liar.md").read_text()


def test_odd_names_stay_text_in_an_ascii_locale(lab):
    (lab.root / "units" / "units2.cnf").rename(lab.root / "units" / "[bold]é\x1b[2J.cnf")
    with started("bench", "twin", "--instances", env={"PYTHONIOENCODING": "ascii"}) as process:
        out = process.communicate()[0].decode("ascii")
    assert "[bold]e" in out
    assert "\x1b" not in out
    with started("compare", env={"PYTHONIOENCODING": "ascii"}) as process:
        assert "1.00x" in process.communicate()[0].decode("ascii")
    with started("compare", "--json", env={"PYTHONIOENCODING": "ascii"}) as process:
        runs = json.loads(process.communicate()[0])["runs"]
    assert any(run["instance"].startswith("[bold]é") for run in runs)


def test_a_terminal_gets_a_bar_and_keeps_its_width_and_cursor(lab):
    (lab.root / "units" / "units2.cnf").rename(lab.root / "units" / f"{'long' * 30}.cnf")
    code, seen = in_terminal("bench", "--instances", "twin", "third", "quitter")
    assert code == 0
    assert seen.rfind("\x1b[?25h") > seen.rfind("\x1b[?25l") >= 0
    results = re.sub(r"\x1b\[[\d;?]*\w", "", seen[seen.rindex("\x1b[?25h") :])
    lines = [line for line in results.splitlines() if not line.startswith("warning: ")]
    assert max(map(len, lines)) <= 80
    assert any("600.0 s" in line for line in lines)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_bench_keeps_its_runs_and_leaves_nothing_behind(lab, tmp_path, stop):
    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    def sleeps():
        return "sleep" in [child.name() for child in psutil.Process(process.pid).children(True)]

    (temporary := tmp_path / "tmp").mkdir()
    env = {"TMPDIR": str(temporary)}
    with started("bench", "hanger", env=env, preexec_fn=hear_ctrl_c) as process:
        until(lambda: stored(lab) == 11 and sleeps())
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(stop)
        err = process.communicate()[1].decode()
    if stop != signal.SIGKILL:
        assert process.returncode == 128 + stop
        assert err.endswith("To resume: hacklab bench hanger\n")
    until(lambda: not any(map(is_alive, children)) and not any(temporary.iterdir()))
    with lab.experiment(lab.resume(lab.benches()[0])) as resumed:
        begun = next(event for event in resumed if isinstance(event, events.BenchStarted))
    assert (begun.runs, begun.stored) == (1, 11)


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_store_that_cannot_grow_keeps_what_it_has(hacklab, lab):
    hacklab("bench twin")
    room = (lab.root / ".hacklab" / "results.sqlite").stat().st_size + 8192

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    with started("bench", "twin", "--scrambles", "6", preexec_fn=fill_the_disk) as process:
        err = process.communicate()[1].decode()
    assert process.returncode == 2
    assert "disk is full" in err
    kept = lab.outcome(lab.benches()[0].id).runs
    assert 12 <= len(kept) < 72
    finished = lab.bench("twin", scrambles=6).runs
    assert len(finished) == 72
    assert {run.id for run in kept} < {run.id for run in finished}


def test_two_processes_share_a_lab(lab):
    with started("bench", "twin", "--json") as one, started("bench", "third", "--json") as other:
        documents = [json.loads(each.communicate()[0]) for each in (one, other)]
    assert [len(document["runs"]) for document in documents] == [12, 12]
    assert [bench.finished for bench in lab.benches()] == [True, True]
