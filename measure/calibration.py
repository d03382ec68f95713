"""python -m measure.calibration: do a placebo and a plain slow-down get the right conclusions?"""

import argparse
import tempfile
import time
from collections import Counter

import psutil

from hacklab import Lab

# Reads every watch and clause once more, and leaves the search as it is.
ONCE = "        conflict = visit_watches(s, lit ^ 1)\n"
TWICE = "        rehearse(s, lit ^ 1)\n" + ONCE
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


def bench(lab: Lab, hack: str, seed: int, proofs: bool) -> str:
    psutil.cpu_percent()
    start = time.monotonic()
    (found,) = lab.bench(hack, seed=seed, proofs=proofs).comparisons
    interval = f"{found.speedup:.2f}× ({found.low:.2f} to {found.high:.2f})"
    load = f"{time.monotonic() - start:.0f} s, cores {psutil.cpu_percent():.0f}% busy"
    print(f"{hack}, seed {seed}: {found.conclusion}, {interval}; {load}", flush=True)
    return found.conclusion.value


def main() -> None:
    parser = argparse.ArgumentParser("python -m measure.calibration", description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    seeds = range(1, parser.parse_args().seeds + 1)
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(folder)
        source = lab.hacks.new("twice") / "base_solver" / "core" / "propagate.py"
        source.write_text(source.read_text().replace(ONCE, TWICE) + REHEARSE)
        bench(lab, "twice", 0, proofs=True)
        # Checking proofs would double the wait, and is no part of a run's time.
        print(dict(Counter(bench(lab, "placebo", seed, proofs=False) for seed in seeds)))


if __name__ == "__main__":
    main()
