version: 1
description: The suite standard of release 0.1.0, for results that were measured on it.
timeout: 30
instances:
  - {generate: datapath, bits: 56, outputs: 32, depth: 1, count: 2}
  - {generate: datapath, bits: 16, outputs: 8, depth: 2, count: 2}
  - {generate: multiplier, width: 7, height: 7, count: 2}
  - {generate: multiplier, width: 11, height: 5, count: 2}
  - {generate: pipeline, registers: 4, bits: 4, steps: 4, count: 2}
  - {generate: pipeline, registers: 16, bits: 4, steps: 4, count: 2}
  - {generate: fifo, depth: 6, bits: 12, steps: 11, count: 2}
  - {generate: fifo, depth: 6, bits: 2, steps: 13, count: 2}
  - {generate: writeback, cells: 32, lines: 4, bits: 12, steps: 5, count: 2}
  - {generate: writeback, cells: 16, lines: 2, bits: 2, steps: 6, count: 2}
  - {generate: mutex, threads: 3, bits: 4, steps: 17, count: 2}
  - {generate: mutex, threads: 2, bits: 5, steps: 32, count: 2}
  - {generate: sorting, words: 4, bits: 28, count: 2}
  - {generate: sorting, words: 5, bits: 6, count: 2}
  - {generate: factoring, bits: 36, count: 2}
  - {generate: factoring, bits: 35, prime: true, count: 2}
  - {generate: preimage, bits: 8, rounds: 12, unknown: 39, count: 2}
  - {generate: preimage, bits: 8, rounds: 18, unknown: 17, count: 2}
  - {generate: puzzle, side: 4, steps: 36, count: 2}
  - {generate: puzzle, side: 3, steps: 24, swapped: true, count: 2}
  - {generate: robots, side: 8, robots: 34, steps: 11, count: 2}
  - {generate: robots, side: 12, robots: 72, steps: 9, count: 2}
  - {generate: jobshop, jobs: 11, machines: 3, longest: 12, count: 4}
  - {generate: routing, side: 40, tracks: 8, count: 4}
  - {generate: pigeonhole, holes: 17, choices: 5, count: 3}
  - {generate: parity, bits: 28, count: 3}
  - {generate: colouring, vertices: 170, colours: 4, degree: 9.5, count: 3}
  - {generate: uniform, variables: 275, ratio: 4.8, count: 3}
  - {generate: planted, variables: 300, count: 3}
