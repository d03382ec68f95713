"""SAT Competition 2011: a second of grace, no exit code, and a ranking on each clock."""

from hacklab.common.words import Ranking
from hacklab.tracks.rules.rules import Rules

RULES = Rules(
    name="sat2011",
    arguments=("BENCHNAME",),
    environment={name: name for name in ("TIMELIMIT", "TIMEOUT", "MEMLIMIT", "TMPDIR", "NBCORE")},
    seeds=range(1, 2**32),
    grace=1.0,
    needs_line_end=True,
    wrong_costs="is disqualified",
    rankings=(Ranking.SOLVED_CPU, Ranking.SOLVED_WALL),
)
