"""How long a large CNF takes to read, to copy clean, and to check a model against.

python -m measure.reading [--megabytes N]

The peer is python-sat's reader, which checks far less.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
from pysat.formula import CNF

from hacklab.common.words import Verdict
from hacklab.formats.dimacs import Cnf, read_dimacs, write_dimacs
from hacklab.tracks.track import track_named

T = TypeVar("T")
BYTES_PER_CLAUSE = 24


def write_planted(instance: Path, output: Path, megabytes: float) -> None:
    """Random 3-SAT, and a solver's output with the model that was planted in it."""
    rng = np.random.default_rng(0)
    clauses = int(megabytes * 1e6 / BYTES_PER_CLAUSE)
    variables = clauses // 4 + 1
    model = np.arange(1, variables + 1, dtype=np.int32)
    model[rng.random(variables) < 0.5] *= -1
    rows = np.zeros((clauses, 4), np.int32)
    rows[:, :3] = rng.choice(model, (clauses, 3))
    rows[:, 1:3] *= rng.choice(np.array([1, -1], np.int32), (clauses, 2))
    write_dimacs(Cnf(rows.ravel(), variables, clauses), instance)
    lines = (" ".join(map(str, model[at : at + 10].tolist())) for at in range(0, variables, 10))
    output.write_text("s SATISFIABLE\n" + "".join(f"v {line}\n" for line in lines) + "v 0\n")


def timed(title: str, action: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    result = action()
    seconds = time.perf_counter() - start
    print(f"{title:28} {seconds:6.2f} s", flush=True)
    return result, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=float, default=100)
    megabytes = parser.parse_args().megabytes
    track = track_named("sat")
    with tempfile.TemporaryDirectory() as folder:
        instance, output, clean = (Path(folder) / name for name in ("large.cnf", "out", "clean"))
        write_planted(instance, output, megabytes)
        print(f"{instance.stat().st_size / 1e6:.1f} MB")
        cnf, ours = timed("read", lambda: read_dimacs(instance))
        timed("write the clean copy", lambda: write_dimacs(cnf, clean))
        (judgement, _), _ = timed(
            "read and check a model", lambda: track.verify(instance, track.rules(), output=output)
        )
        if judgement.verdict is not Verdict.VERIFIED:
            raise SystemExit(judgement.reason)
        _, peer = timed("read with python-sat", lambda: CNF(from_file=str(instance)))
    print(f"reading, hacklab/python-sat: {ours / peer:.2f}")


if __name__ == "__main__":
    main()
