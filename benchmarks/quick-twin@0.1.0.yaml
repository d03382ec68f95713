version: 1
description: The suite quick-twin of release 0.1.0.
seed_offset: 1000
instances:
  - suite: quick@0.1.0
