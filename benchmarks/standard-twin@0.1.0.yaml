version: 1
description: The suite standard-twin of release 0.1.0.
seed_offset: 1000
instances:
  - suite: standard@0.1.0
