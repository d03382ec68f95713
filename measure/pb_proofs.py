"""What VeriPB certificates cost: the base with and without them, on a suite's linear instances."""

import argparse
import tempfile
from statistics import geometric_mean

from hacklab import Lab
from hacklab.common.words import Answer, Verdict

LONG_ENOUGH = 0.5  # seconds; shorter runs mostly measure Python's start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", nargs="?", default="pb-quick", help="a folder, or a suite")
    parser.add_argument("--timeout", type=float, default=20.0)
    parser.add_argument("--jobs", type=int, default=1)
    asked = parser.parse_args()
    limits = {"timeout": asked.timeout, "jobs": asked.jobs, "scrambles": 0}
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(folder)
        lab.save_suite(lab.subset(lab.suite(asked.suite), categories=["DEC-LIN", "OPT-LIN"]), "lin")
        plain, certified = (
            {
                run.instance: run
                for run in lab.bench("base", suites=["lin"], **limits, **proofs).runs
                if run.verdict.stands and run.definitive
            }
            for proofs in ({"proofs": False}, {"rules": "pb2024-cert"})
        )
    verified = {name: run for name, run in certified.items() if run.verdict is Verdict.VERIFIED}
    print(f"Settled without proofs: {len(plain)}. Settled and verified with them: {len(verified)}.")
    pairs = [(plain[name], run) for name, run in verified.items() if name in plain]
    pairs = [(a, b) for a, b in pairs if b.answer is not Answer.SAT and b.cpu > LONG_ENOUGH]
    for without, run in pairs:
        times = (
            f"{without.cpu:6.2f} s, with a proof {run.cpu:6.2f} s, check {run.check_time:6.2f} s"
        )
        print(f"{run.instance[-44:]:<46}{times}")
    if pairs:
        writing = geometric_mean(run.cpu / without.cpu for without, run in pairs)
        checking = geometric_mean(run.check_time / run.cpu for _, run in pairs)
        print(f"Solving takes {writing:.2f}× as long with a proof; checking, {checking:.2f}× that.")


if __name__ == "__main__":
    main()
