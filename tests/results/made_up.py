"""Runs with chosen or simulated times."""

import numpy as np

from hacklab.common.words import Answer, Verdict
from hacklab.results.outcome import analyse
from hacklab.results.records import Bench, SolverRecord
from hacklab.results.run import Conditions, Run, RunKey

CONDITIONS = Conditions("sat", "sat2011", 100.0, 2048)


def run(solver, instance, cpu=1.0, *, scramble=0, host="here", conditions=CONDITIONS, **fields):
    """A verified SAT answer, or a timeout if `cpu` is past the limit."""
    late = cpu > conditions.timeout and "verdict" not in fields
    cpu = conditions.timeout if late else cpu
    usual = {
        "answer": Answer.UNKNOWN if late else Answer.SAT,
        "verdict": Verdict.TIMEOUT if late else Verdict.VERIFIED,
        "wall": cpu,
    }
    key = RunKey(f"id-{solver}", f"id-{instance}", scramble, 0, conditions, host)
    return Run(key=key, solver=solver, instance=instance, cpu=cpu, **usual | fields)


def record(name, **fields):
    return SolverRecord(name, f"id-{name}", **fields)


def bench(*solvers, **fields):
    records = tuple(record(each) if isinstance(each, str) else each for each in solvers)
    return Bench(solvers=records, **{"finished": True} | fields)


def outcome(runs, **fields):
    return analyse(bench(*dict.fromkeys(each.solver for each in runs), **fields), runs)


def timed(**times):
    """Each solver's times on the instances i0, i1, ..."""
    return [run(name, f"i{i}", cpu) for name, row in times.items() for i, cpu in enumerate(row)]


def simulated(seed, speedups, instances=40, copies=3, families=(), noise=1.0, spread=0.0):
    """Log-normal hardness and luck. `spread` is how much an effect varies between families."""
    rng = np.random.default_rng(seed)
    families = list(families) or [""]
    hardness = rng.normal(3, 1.5, instances)
    runs = []
    for solver, speedup in {"base": 1, **speedups}.items():
        effect = np.log(speedup) + rng.normal(0, spread * (solver != "base"), len(families))
        for i in range(instances):
            family = i % len(families)
            times = np.exp(hardness[i] - effect[family] + rng.normal(0, noise, copies)).tolist()
            for scramble, cpu in enumerate(times, start=1):
                fields = {"answer": Answer.UNSAT} if i % 3 and cpu <= CONDITIONS.timeout else {}
                runs.append(
                    run(
                        solver,
                        f"{families[family]}{i}.cnf",
                        cpu,
                        scramble=scramble,
                        family=families[family],
                        signature={"conflicts": int(cpu * 60_000) + 1},
                        **fields,
                    )
                )
    return runs
