"""python -m measure.calibration: do lbd, a placebo and a slow-down get the right conclusions?"""

import argparse
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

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


def bench(lab: Lab, hacks: list[str], seed: int, proofs: bool = False) -> list[Comparison]:
    """The hacks share the base's runs, and each is then compared by itself, as in its own bench.

    By default without proofs: checking them adds to the wait, and is no part of a run's time.
    """
    psutil.cpu_percent()
    start = time.monotonic()
    lab.bench(*hacks, seed=seed, proofs=proofs)
    print(f"seed {seed}: {time.monotonic() - start:.0f} s, cores {psutil.cpu_percent():.0f}% busy")
    found = [lab.compare(hack).comparisons[0] for hack in hacks]
    for each in found:
        beyond = f"Beyond it: {each.conclusion}, {interval(each.low, each.high)}."
        print(f"  {headline(each)} {beyond}", flush=True)
    return found


@contextmanager
def new_lab() -> Iterator[Lab]:
    """One for each seed, since `compare` pools all runs of a lab."""
    with tempfile.TemporaryDirectory() as folder:
        yield Lab(folder)


def tally(hack: str, everything: list[Comparison]) -> str:
    found = [each for each in everything if each.solver == hack]
    on_suite = Counter(each.on_suite.conclusion.value for each in found)
    beyond = Counter(each.conclusion.value for each in found)
    return f"{hack}, {len(found)} seeds: on the suite {dict(on_suite)}, beyond it {dict(beyond)}"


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
    seeds, found = {"lbd": asked.lbd_seeds, "placebo": asked.seeds}, []
    for done in range(max(seeds.values())):
        with new_lab() as lab:
            hacks = [hack for hack, wanted in seeds.items() if done < wanted]
            found += bench(lab, hacks, asked.first_seed + done)
    print(*(tally(hack, found) for hack in seeds), sep="\n", flush=True)
    with new_lab() as lab:
        add_slow_down(lab)
        bench(lab, ["twice"], 0, proofs=True)


if __name__ == "__main__":
    main()
