"""A script that starts the solver, watches it, and writes its notes as JSON when it ends.

    python watcher.py NOTES (sample LIBRARY UNIT... | trace) -- FLAGS FILE

It runs in the sandbox, beside a hack's own `base_solver`, and so imports nothing of hacklab.
"""

import ctypes
import json
import os
import runpy
import signal
import sys
import time
from collections import Counter
from importlib import import_module
from pathlib import Path
from types import FrameType
from typing import Any

TICK = 0.000997  # Seconds between samples; not a round number, so that nothing keeps step with it.
MOST_READINGS = 400
ADDED_UP = ("noted", "conflicts", "restarts", "lbd", "size", "trail", "level")


class Sampler:
    """sampler.cpp notes stacks in compiled code, and passes all other ticks on to `_in_python`."""

    def __init__(self, library: str, *units: str) -> None:
        import_module("base_solver.cli.program")  # Starting up is not what a student can change.
        self._native = ctypes.CDLL(library)
        for unit in units:
            import_module("base_solver.loading").load(unit)
            self._native.watch_library(f"/built/{unit}.so".encode())
        self._lines: Counter[str] = Counter()
        self._started = time.process_time()
        signal.signal(signal.SIGALRM, self._in_python)
        self._native.start_sampling()
        signal.setitimer(signal.ITIMER_REAL, TICK, TICK)

    def _in_python(self, _number: int, frame: FrameType | None) -> None:
        stack = []
        while frame:
            if "base_solver/" in frame.f_code.co_filename:
                stack.append(f"{frame.f_code.co_filename}:{frame.f_lineno or 1}")
            frame = frame.f_back
        self._lines["\n".join(stack)] += self._native.take_passed_ticks()

    def notes(self) -> dict[str, Any]:
        signal.setitimer(signal.ITIMER_REAL, 0)
        seconds = time.process_time() - self._started
        self._native.stacks_as_text.restype = ctypes.c_char_p
        compiled = Counter(self._native.stacks_as_text().decode().splitlines())
        return {"seconds": seconds, "compiled": compiled, "interpreted": dict(self._lines)}


class Tracer:
    """Reads running totals at even steps, which double whenever there are too many readings."""

    def __init__(self) -> None:
        self._solvers: list[Any] = []  # The MUS and PB tracks may make several.
        self._readings: list[dict[str, Any]] = []
        self._step = self._due = 1
        self._first_conflict = 0.0
        solver_class = import_module("base_solver.library").Solver
        set_up = solver_class.__init__

        def set_up_traced(solver: Any, **settings: Any) -> None:
            set_up(solver, **settings)
            solver._state.tracer = self._on_conflict
            self._solvers.append(solver)

        solver_class.__init__ = set_up_traced

    def _on_conflict(self) -> int:
        """Returns after how many more conflicts it wants to be called again."""
        reading = self._read()
        self._first_conflict = self._first_conflict or reading["seconds"]
        noted: int = reading["noted"]
        if noted >= self._due:
            self._readings.append(reading)
            if len(self._readings) == MOST_READINGS:
                self._readings, self._step = self._readings[1::2], 2 * self._step
            self._due = (noted // self._step + 1) * self._step
        return self._due - noted

    def _read(self) -> dict[str, Any]:
        parts = [solver._core.traced_totals(solver._state) for solver in self._solvers]
        busiest = max(parts, key=lambda part: part["noted"], default={"learnts": 0, "added": {}})
        totals = {name: sum(part[name] for part in parts) for name in ADDED_UP}
        return {**busiest, **totals, "seconds": time.process_time()}

    def notes(self) -> dict[str, Any]:
        last = self._read()
        earlier = [each for each in self._readings if each["noted"] < last["noted"]]
        return {"first_conflict": self._first_conflict, "readings": [*earlier, last]}


def main(notes: str, kind: str, *arguments: str) -> None:
    split = arguments.index("--")
    watcher = Sampler(*arguments[:split]) if kind == "sample" else Tracer()
    end = os._exit

    def write_and_end(code: int) -> None:
        Path(notes).write_text(json.dumps(watcher.notes()))
        end(code)

    os._exit = write_and_end  # type: ignore[assignment]  # The solver always ends this way.
    sys.argv[1:] = arguments[split + 1 :]
    runpy.run_module("base_solver", run_name="__main__")


if __name__ == "__main__":
    main(*sys.argv[1:])
