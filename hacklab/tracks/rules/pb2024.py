"""Pseudo-Boolean Competition 2024: called as in 2011, and ranked by definitive answers."""

from dataclasses import replace

from hacklab.common.words import Ranking
from hacklab.tracks.rules import sat2011

RULES = replace(
    sat2011.RULES,
    name="pb2024",
    seeds=range(2**32),
    wrong_costs="is not ranked in that category",
    rankings=(Ranking.SOLVED_CPU, Ranking.SOLVED_WALL),
)
