version: 1
description: The families and sizes of standard with fresh seeds, to confirm a hack that was tuned on it.
seed_offset: 1000
instances:
  - suite: standard
