"""One line here makes a counter: it is printed at the end, and stored with the run."""

from ..native import Root


class Counters(Root):
    # The signature: two solvers that agree on these five have made the same search.
    restarts: int
    conflicts: int
    decisions: int
    propagations: int
    conflict_literals: int

    random_decisions: int
    minimized_literals: int

    reductions: int
    collections: int

    eliminated_variables: int
    subsumed_clauses: int
    strengthened_clauses: int

    imported_clauses: int
