"""hacklab's own choice: called, stopped and read as in 2011, and ranked by PAR-2."""

from dataclasses import replace

from hacklab.common.words import Ranking
from hacklab.tracks.rules import sat2011

RULES = replace(sat2011.RULES, name="default", rankings=(Ranking.PAR2,))
