"""SAT Competition 2024, main track: UNSAT needs a proof, and PAR-2 ranks."""

from hacklab.common.words import Ranking
from hacklab.tracks.rules.rules import Rules

RULES = Rules(
    name="sat2024",
    arguments=("BENCHNAME", "TMPDIR"),
    environment={},
    # The rules name no seed and no signal, so these two are as in 2011.
    seeds=range(1, 2**32),
    grace=1.0,
    longest_line=4096,
    needs_proof=True,
    wrong_costs="is disqualified",
    rankings=(Ranking.PAR2,),
)
