"""The certified categories of 2024: UNSAT and OPTIMUM count only with a VeriPB proof."""

from dataclasses import replace

from hacklab.tracks.rules import pb2024

RULES = replace(pb2024.RULES, name="pb2024-cert", needs_proof=True)
