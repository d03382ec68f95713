version: 1
title: Focused, stable and switching searches that share clauses
members:
  # For unsatisfiable formulas: short runs that stay near the last conflicts.
  - name: focused
    solver: modern:stable=0
  # For satisfiable ones: long runs towards the best assignment so far.
  - name: stable
    solver: modern:stable=2
    walk: true
  - name: switching
    solver: modern
    shuffle: true
  # For formulas on which simplifying during the search is time lost.
  - name: classic
    solver: champion
