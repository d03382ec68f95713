"""python -m measure.calibration: do lbd, a placebo and a slow-down get the right conclusions?"""

import argparse
import tempfile
import time
from collections import Counter

import psutil

from hacklab import Lab
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.display.numbers import interval
from hacklab.results.display.sentences import headline

# Reads every watch and clause once more, and leaves the search as it is.
ONCE = "        conflict = visit_watches(s, negated(lit))\n"
TWICE = "        rehearse(s, negated(lit))\n" + ONCE
REHEARSE = '''

def rehearse(s: State, false: Lit) -> None:
    """All the reading that visit_watches does, for nothing."""
    for watch in s.watches[false]:
        if s.values[watch.blocker] != TRUE and not watch.binary:
            for lit in s.arena[watch.ref].lits:
                s.level_stamp += 1
                if s.values[lit] != FALSE and lit != watch.blocker:
                    break
'''


def bench(lab: Lab, hack: str, seed: int, proofs: bool = False) -> Comparison:
    """By default without proofs: checking them doubles the wait, and is no part of a run's time."""
    psutil.cpu_percent()
    start = time.monotonic()
    (found,) = lab.bench(hack, seed=seed, proofs=proofs).comparisons
    beyond = f"Beyond it: {found.conclusion}, {interval(found.low, found.high)}."
    load = f"{time.monotonic() - start:.0f} s, cores {psutil.cpu_percent():.0f}% busy"
    print(f"seed {seed}: {headline(found)} {beyond} {load}", flush=True)
    return found


def tally(lab: Lab, hack: str, seeds: range) -> str:
    found = [bench(lab, hack, seed) for seed in seeds]
    on_suite = Counter(each.on_suite.conclusion.value for each in found)
    beyond = Counter(each.conclusion.value for each in found)
    return f"{hack}, {len(seeds)} seeds: on the suite {dict(on_suite)}, beyond it {dict(beyond)}"


def add_slow_down(lab: Lab) -> None:
    source = lab.hacks.new("twice") / "base_solver" / "core" / "propagate.py"
    if ONCE not in (text := source.read_text()):
        raise SystemExit("propagate.py has changed: bring ONCE in this script up to date.")
    source.write_text(text.replace(ONCE, TWICE) + REHEARSE)


def main() -> None:
    parser = argparse.ArgumentParser("python -m measure.calibration", description=__doc__)
    parser.add_argument("--seeds", type=int, default=20, help="benches of the placebo")
    parser.add_argument("--lbd-seeds", type=int, default=10, help="benches of lbd")
    parser.add_argument("--first-seed", type=int, default=1)
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(folder)
        add_slow_down(lab)
        bench(lab, "twice", 0, proofs=True)
        tallies = [
            tally(lab, hack, range(asked.first_seed, asked.first_seed + seeds))
            for hack, seeds in (("lbd", asked.lbd_seeds), ("placebo", asked.seeds))
        ]
    print(*tallies, sep="\n")


if __name__ == "__main__":
    main()
