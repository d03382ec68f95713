version: 1
title: Focused, stable and switching searches that share clauses
members:
  # For unsatisfiable formulas: short runs that stay near the last conflicts.
  - name: focused
    solver: champion
  # For satisfiable ones: long runs towards the best assignment so far.
  - name: stable
    solver: tiers+ema+modes+target-phases+rephase+mab:stable=2
    walk: true
  - name: switching
    solver: tiers+ema+modes+target-phases+rephase+mab
    shuffle: true
