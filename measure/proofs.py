"""How long checking the base's proofs takes, beside finding them and beside drat-trim.

python -m measure.proofs FOLDER DRAT_TRIM [--timeout S] [--repeats N]

Times are whole-process CPU seconds, the least of the repeats. A ratio below 1 favours hacklab.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from hacklab.common.errors import InputError
from hacklab.common.words import Verdict
from hacklab.formats.dimacs import read_dimacs, write_dimacs
from hacklab.verifiers.proof import ProofChecker

BASE = (sys.executable, "-m", "base_solver", "-verb=0")
LONG_SOLVE = 1.0  # Below this, the start of Python is much of the base's time.


class Times(NamedTuple):
    solve: float
    check: float
    peer: float


def timed(*command: str | Path) -> tuple[float, str]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    printed = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, printed


def measure(instance: Path, proof: Path, drat_trim: Path, timeout: int) -> Times | None:
    """None unless the base answers UNSAT in time."""
    solve, printed = timed(*BASE, f"-cpu-lim={timeout}", f"-proof={proof}", instance)
    if "s UNSATISFIABLE" not in printed:
        return None
    found = ProofChecker().check(instance, proof)
    if found.verdict is not Verdict.VERIFIED:
        sys.exit(f"{instance.name}: {found.reason}")
    peer, printed = timed(drat_trim, instance, proof, "-i", "-w")
    if "s VERIFIED" not in printed:
        sys.exit(f"{instance.name}: drat-trim rejects the proof")
    return Times(solve, found.cpu, peer)


def summarise(title: str, rows: list[Times]) -> None:
    if rows:
        to_solve = statistics.geometric_mean(row.check / row.solve for row in rows)
        to_peer = statistics.geometric_mean(row.check / row.peer for row in rows)
        print(f"{title} ({len(rows)}): check/solve {to_solve:.2f}, check/drat-trim {to_peer:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="searched for CNF files")
    parser.add_argument("drat_trim", type=Path, help="the drat-trim program")
    parser.add_argument("--timeout", type=int, default=20, help="CPU seconds for the base")
    parser.add_argument("--repeats", type=int, default=1)
    arguments = parser.parse_args()
    subprocess.run(BASE, input=b"p cnf 0 0\n", capture_output=True, check=False)  # Builds it.
    rows = []
    print(f"{'instance':44} {'solve':>8} {'check':>8} {'drat-trim':>9}")
    for path in sorted(arguments.folder.rglob("*.cnf*")):
        with tempfile.TemporaryDirectory() as folder:
            clean, proof = Path(folder) / f"{path.name}.cnf", Path(folder) / "proof"
            try:
                write_dimacs(read_dimacs(path), clean)
            except InputError as error:
                print(error, file=sys.stderr)
                continue
            job = (clean, proof, arguments.drat_trim.absolute(), arguments.timeout)
            if not (first := measure(*job)):
                continue
            repeats = [first, *filter(None, (measure(*job) for _ in range(arguments.repeats - 1)))]
        rows.append(row := Times(*map(min, zip(*repeats, strict=True))))
        print(f"{path.name[:44]:44} {row.solve:8.3f} {row.check:8.3f} {row.peer:9.3f}", flush=True)
    summarise("geometric mean, all", rows)
    summarise(f"solves over {LONG_SOLVE:g} s", [row for row in rows if row.solve > LONG_SOLVE])


if __name__ == "__main__":
    main()
