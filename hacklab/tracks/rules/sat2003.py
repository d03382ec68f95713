"""SAT Competition 2003: the exit code must agree, and a badly written model is a bug."""

from hacklab.common.words import Answer, Ranking, Verdict
from hacklab.tracks.rules.rules import Rules

RULES = Rules(
    name="sat2003",
    arguments=("BENCHNAME",),
    environment={"SATTIMEOUT": "TIMEOUT", "SATRAM": "MEMLIMIT"},
    seeds=range(2**32),
    grace=0.0,
    exit_codes={10: Answer.SAT, 20: Answer.UNSAT, 0: Answer.UNKNOWN},
    malformed=Verdict.WRONG,
    allows_repeats=False,
    wrong_costs="is buggy, and is not ranked",
    # The text names no order. It charges an unsolved run the timeout, which ties agree on.
    rankings=(Ranking.SOLVED_CPU,),
)
