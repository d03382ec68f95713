"""python -m measure.catalogue REAL: each shipped hack against the base, as a table for the manual.

All hacks run in one bench on the default suite, and in one on the real instances. Each is then
compared by itself, as in a student's bench of that hack. The same command resumes.
"""

import argparse
import csv
import sys
from collections import Counter
from pathlib import Path

from hacklab import Comparison, HacklabError, Lab
from hacklab.common import folders
from hacklab.hacks.catalogue import catalogue
from measure.agreement import correlation

SUITE = "quick"
SEED = 2  # The story has seed 1, and its times may have picked the real instances.
DECIDED = ("faster", "slower")


def comparisons(lab: Lab, suite: str, scrambles: int, proofs: bool) -> dict[str, Comparison]:
    names = list(catalogue())
    outcome = lab.bench(*names, suites=[suite], scrambles=scrambles, proofs=proofs, seed=SEED)
    print(f"{suite}: {dict(Counter(str(run.verdict) for run in outcome.runs))}", file=sys.stderr)
    return {name: lab.compare(name, suites=[suite]).comparisons[0] for name in names}


def claim(low: float | None, high: float | None, conclusion: str) -> str:
    if low is None or high is None:
        return conclusion
    text = f"{low:.2f}–{high:.2f}"
    return f"**{text}**" if conclusion in DECIDED else text


def cells(found: Comparison) -> list[str]:
    here = found.on_suite
    return [
        f"{found.speedup:.2f}" if found.speedup else "",
        claim(here.low, here.high, here.conclusion.value),
        claim(found.low, found.high, found.conclusion.value),
    ]


def table(generated: dict[str, Comparison], real: dict[str, Comparison]) -> str:
    claims = ["on it", "beyond"]
    rows = [["Hack", f"`{SUITE}`", *claims, "Real", *claims], ["---"] * 7]
    for name in sorted(generated, key=lambda name: -(generated[name].speedup or 0)):
        rows.append([f"`{name}`", *cells(generated[name]), *cells(real[name])])
    return "".join(f"|{'|'.join(row)}|\n" for row in rows)


def agreement(generated: dict[str, Comparison], real: dict[str, Comparison]) -> str:
    ours, theirs = (
        {name: found.speedup for name, found in side.items() if found.speedup}
        for side in (generated, real)
    )
    return correlation([name for name in ours if name in theirs], ours, theirs)


def publish(found: dict[str, Comparison], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["name", "area", "speedup"])
        for name, published in catalogue().items():
            speedup = found[name].speedup
            writer.writerow([name, published.area, f"{speedup:.2f}" if speedup else ""])


def main() -> None:
    parser = argparse.ArgumentParser("python -m measure.catalogue", description=__doc__)
    option = parser.add_argument
    option("real", metavar="REAL", help="a folder or suite of real instances")
    option("--lab", default=".", metavar="FOLDER", help="where the runs are stored")
    option("--scrambles", type=int, default=1, metavar="N", help=f"on {SUITE} (default: 1)")
    option("--real-scrambles", type=int, default=1, metavar="N", help="on REAL (default: 1)")
    option("--publish", action="store_true", help=f"put {SUITE}'s figures in hacks/catalogue.csv")
    asked = parser.parse_args()
    lab = Lab(asked.lab)
    real = comparisons(lab, asked.real, asked.real_scrambles, proofs=True)
    generated = comparisons(lab, SUITE, asked.scrambles, proofs=False)
    print(table(generated, real), agreement(generated, real), sep="\n")
    if asked.publish:
        publish(generated, folders.shipped("hacks") / "catalogue.csv")


if __name__ == "__main__":
    try:
        main()
    except HacklabError as error:
        sys.exit(str(error))
