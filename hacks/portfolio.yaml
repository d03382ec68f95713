version: 1
title: Focused, stable and switching searches that share clauses
members:
  # For unsatisfiable formulas: quick restarts, and learnt clauses kept short.
  - name: focused
    solver: tiers+ema+vivify
  # For satisfiable ones: long runs towards the best assignment so far.
  - name: stable
    solver: tiers+ema+modes+target-phases+rephase+mab:stable=2
    walk: true
  - name: switching
    solver: tiers+ema+modes+target-phases+rephase+mab
    shuffle: true
