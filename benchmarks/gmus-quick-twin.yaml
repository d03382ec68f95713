version: 1
description: The families and sizes of gmus-quick with fresh seeds, to confirm a hack that was tuned on it.
seed_offset: 1000
instances:
  - suite: gmus-quick
