"""What sets one track's results apart from another's.

A track states its traits and a bench stores them, so no other code needs a track's name.
"""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Traits:
    """The defaults are the main track's. Stored benches lack a trait that is added later."""

    certificate: str = "proof"
    """What backs an answer that no model can, as a noun for a sentence."""
    certified: bool = True
    """Whether the base and its hacks write that certificate, and so owe one for each answer."""
    optimises: bool = False
    """Whether an instance may have an objective, and an answer may be OPTIMUM."""
    ranks_by_category: bool = False
    """Whether each category of instances has a ranking of its own."""
    many_cores: bool = False
    """Whether a run has several cores. Then no two runs make the same search."""
    has_models: bool = True
    """Whether a model shows SAT. If not, that answer needs the certificate too."""
