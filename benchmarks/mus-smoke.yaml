version: 1
description: Small instances that show in seconds whether a solver finds a MUS.
track: mus
timeout: 10
instances:
  - {generate: multiplier, width: 3, height: 3}
  - {generate: fifo, depth: 2, bits: 1, steps: 4}
  - {generate: pigeonhole, holes: 6, choices: 4}
  - {generate: uniform, variables: 40, ratio: 7}
