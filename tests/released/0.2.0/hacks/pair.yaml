version: 1
title: Two members
members:
  - solver: mine
  - solver: base
    shuffle: true
