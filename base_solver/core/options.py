"""The option table. One line here makes a field of the state, a flag, its help and its check."""

from ..native import Root, option


# fmt: off
class Options(Root):
    # Branching
    var_decay: float = option(0.95, "share of a score kept per conflict", above=0, below=1)
    rnd_freq: float = option(0.0, "share of decisions on a random variable", low=0, high=1)
    rnd_seed: float = option(91648253.0, "seed of the random numbers", above=0)
    rnd_init: bool = option(False, "start with tiny random scores")

    # Phases
    phase_saving: int = option(2, "0 none, 1 of the last level only, 2 full", low=0, high=2)

    # Restarts
    rfirst: int = option(100, "conflicts before the first restart", low=1)
    rinc: float = option(2.0, "growth of the restart interval", above=1)
    luby: bool = option(True, "restart by the Luby sequence, not a geometric one")

    # Learning
    ccmin_mode: int = option(2, "minimisation: 0 none, 1 basic, 2 deep", low=0, high=2)

    # Clause database
    cla_decay: float = option(0.999, "share of an activity kept per conflict", above=0, below=1)
    gc_frac: float = option(0.2, "share of wasted memory that starts a collection", above=0)

    # Preprocessing
    pre: bool = option(True, "preprocess before the search")
    elim: bool = option(True, "eliminate variables")
    asymm: bool = option(False, "shorten clauses by asymmetric branching")
    rcheck: bool = option(False, "drop new clauses that propagation implies (costly)")
    grow: int = option(0, "clauses that eliminating a variable may add")
    cl_lim: int = option(20, "longest resolvent allowed; -1 for any", low=-1)
    sub_lim: int = option(1000, "leave clauses this long unsubsumed; -1 for none", low=-1)
    simp_gc_frac: float = option(0.5, "gc-frac while preprocessing", above=0)

    # Rewriting a file before the solver sees it (../preprocessors)
    prs: bool = option(False, "apply units, equivalent literals and resolution checking")
    bva: bool = option(False, "add variables where that saves clauses")
    bva_order: int = option(0, "try literals: 0 frequent first, 1 rare first, 2 any", low=0, high=2)
    bva_tie: int = option(0, "prefer: 0 by 3-hop, 1 frequent, 2 rare, 3 any", low=0, high=3)
# fmt: on
