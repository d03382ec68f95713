version: 1
description: Small instances that show in seconds whether a solver works. Too short to compare times.
timeout: 10
instances:
  - {generate: multiplier, width: 4, height: 4}
  - {generate: pipeline, registers: 4, bits: 2, steps: 3}
  - {generate: fifo, depth: 3, bits: 2, steps: 6}
  - {generate: factoring, bits: 20}
  - {generate: preimage, bits: 8, rounds: 10, unknown: 10}
  - {generate: puzzle, side: 3, steps: 14}
  - {generate: pigeonhole, holes: 7, choices: 5}
  - {generate: parity, bits: 14}
  - {generate: planted, variables: 120}
  - {generate: uniform, variables: 100, ratio: 5}
