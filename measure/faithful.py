"""python -m measure.faithful SUITE: does a shipped hack do to the base what its source does?

Each technique is switched on and off in the solver that it comes from, and added to the base. A
faithful port changes the conflicts needed, and the cost of each, by about the same factors.
"""

import argparse
import shlex
import sys
from pathlib import Path

from hacklab import HacklabError, Lab

WRAPPER = Path(__file__).with_name("count_conflicts.sh")
SEED = 2
GLUCOSE = "lbd+restart-blocking+decay-ramp+binary-minimize"
STABLE = "--stabilizeonly=true"

# For each technique: our solver with and without it, then its source with and without it.
TECHNIQUES = {
    "LRB": ("lbd+lrb", "lbd", "maple-lrb", "maple-vsids"),
    "CHB": ("lbd+chb", "lbd", "maple-chb", "maple-vsids"),
    "VMTF": ("lbd+vmtf", "lbd", "cadical-vmtf", "cadical-vsids"),
    "Target phases": ("lbd+target-phases", "lbd", "cadical-vsids", "cadical-untargeted"),
    "Glucose": (GLUCOSE, "base", "glucose3", "minisat2"),
}
# For each source: the option that names its program, and its arguments.
SOURCES = {
    "maple-lrb": ("maple_lrb", "BENCHNAME TMPDIR/result"),
    "maple-chb": ("maple_chb", "BENCHNAME TMPDIR/result"),
    "maple-vsids": ("maple_vsids", "BENCHNAME TMPDIR/result"),
    "cadical-vmtf": ("cadical", f"-v {STABLE} --score=false BENCHNAME"),
    "cadical-vsids": ("cadical", f"-v {STABLE} BENCHNAME"),
    "cadical-untargeted": ("cadical", f"-v {STABLE} --target=0 BENCHNAME"),
    "glucose3": ("glucose", "-model BENCHNAME"),
    "minisat2": ("minisat", "BENCHNAME TMPDIR/result"),
}


def factors(lab: Lab, suite: str, solver: str, against: str) -> list[str]:
    (found,) = lab.compare(solver, against=against, suites=[suite]).comparisons
    why = found.explanation
    figures = (why and why.conflicts, why and why.cost_per_conflict, found.speedup)
    return [f"{figure:.2f}" if figure else "" for figure in figures]


def main() -> None:
    parser = argparse.ArgumentParser("python -m measure.faithful", description=__doc__)
    parser.add_argument("suite", help="a suite's name, a folder, a glob or a file")
    for program in dict.fromkeys(program for program, _ in SOURCES.values()):
        parser.add_argument(f"--{program.replace('_', '-')}", type=Path, required=True)
    parser.add_argument("--scrambles", type=int, default=1)
    parser.add_argument("--lab", default=".", help="where the runs are stored")
    asked = parser.parse_args()
    external = {
        name: f"{shlex.join([str(WRAPPER), str(getattr(asked, program).resolve())])} {arguments}"
        for name, (program, arguments) in SOURCES.items()
    }
    solvers = dict.fromkeys(name for four in TECHNIQUES.values() for name in four)
    lab = Lab(asked.lab)
    lab.bench(
        *(name for name in solvers if name != "base"),
        suites=[asked.suite],
        external=external,
        scrambles=asked.scrambles,
        seed=SEED,
        proofs=False,
    )
    print("Technique: conflicts, cost of each and speed-up, here and then in the source")
    for name, (ours, plain, theirs, their_plain) in TECHNIQUES.items():
        here = factors(lab, asked.suite, ours, plain)
        print("", name, *here, *factors(lab, asked.suite, theirs, their_plain), "", sep="|")


if __name__ == "__main__":
    try:
        main()
    except HacklabError as error:
        sys.exit(str(error))
