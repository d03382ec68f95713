"""How many pseudo-Boolean instances the base settles, beside minisat+ and clasp in the same run.

Exits 1 if an answer is wrong, or contradicts the table of expected answers: a TSV file with the
columns `path`, `status` (as on the `s` line) and `optimum`.
"""

import argparse
import csv
import sys
import tempfile
from pathlib import Path

from hacklab import Lab
from hacklab.common.words import Answer, Verdict
from hacklab.results.run import Run

PEERS = ("minisat+", "clasp")


def contradicts(run: Run, expected: dict[str, str]) -> bool:
    status, optimum = expected["status"], expected.get("optimum")
    if not run.verdict.stands or status == "UNKNOWN":
        return False
    if (run.answer is Answer.UNSAT) != (status == "UNSATISFIABLE"):
        return True
    if not optimum or run.objective is None:
        return False
    best = run.sign * int(optimum)
    return run.objective != best if run.answer is Answer.OPTIMUM else run.objective < best


def read_table(path: Path | None) -> dict[str, dict[str, str]]:
    lines = path.read_text(encoding="utf-8-sig").splitlines() if path else []
    return {Path(row["path"]).name: row for row in csv.DictReader(lines, delimiter="\t")}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", nargs="?", default="pb-quick", help="a folder, or a suite")
    parser.add_argument("--expected", type=Path, metavar="TSV")
    parser.add_argument("--timeout", type=float, default=20.0)
    parser.add_argument("--jobs", type=int, default=1)
    asked = parser.parse_args()
    table = read_table(asked.expected)
    with tempfile.TemporaryDirectory() as folder:
        limits = {"timeout": asked.timeout, "jobs": asked.jobs, "scrambles": 0, "proofs": False}
        outcome = Lab(folder).bench(*PEERS, suites=[asked.suite], track="pb", **limits)
    faults = 0
    for run in sorted(outcome.runs, key=lambda run: run.instance):
        expected = table.get(Path(run.instance).name)
        bad = run.verdict is Verdict.WRONG or bool(expected and contradicts(run, expected))
        faults += bad
        found = f"{run.answer} {run.verdict}{'  CONTRADICTED' * bad}"
        print(f"{run.instance[-52:]:<54}{run.solver:<10}{run.cpu:6.2f} s  {found}")
    settled = {line.solver: line.solved for line in outcome.summary}
    print(f"Settled of {len(outcome.grid.names)} within {asked.timeout:g} s each:")
    for name, count in settled.items():
        ratio = f"  base / {name} = {settled['base'] / count:.2f}" if count else ""
        print(f"  {name:<10}{count:4}{ratio if name in PEERS else ''}")
    listed = sum(Path(name).name in table for name in outcome.grid.names)
    print(f"{faults} answers are wrong or contradicted; {listed} instances are in the table.")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
