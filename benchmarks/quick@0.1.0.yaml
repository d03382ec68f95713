version: 1
description: The suite quick of release 0.1.0, for results that were measured on it.
timeout: 5
instances:
  - {generate: datapath, bits: 32, outputs: 16, depth: 1}
  - {generate: datapath, bits: 16, outputs: 4, depth: 2}
  - {generate: multiplier, width: 6, height: 6}
  - {generate: multiplier, width: 10, height: 4}
  - {generate: pipeline, registers: 16, bits: 2, steps: 4}
  - {generate: pipeline, registers: 8, bits: 2, steps: 5}
  - {generate: fifo, depth: 5, bits: 10, steps: 9}
  - {generate: fifo, depth: 5, bits: 2, steps: 10}
  - {generate: mutex, threads: 3, bits: 3, steps: 14}
  - {generate: mutex, threads: 2, bits: 4, steps: 24}
  - {generate: sorting, words: 4, bits: 12}
  - {generate: sorting, words: 5, bits: 3}
  - {generate: factoring, bits: 32}
  - {generate: factoring, bits: 31, prime: true}
  - {generate: preimage, bits: 8, rounds: 12, unknown: 35, count: 2}
  - {generate: puzzle, side: 4, steps: 28}
  - {generate: puzzle, side: 3, steps: 21, swapped: true}
  - {generate: robots, side: 7, robots: 26, steps: 10, count: 2}
  - {generate: jobshop, jobs: 11, machines: 3, longest: 3, count: 2}
  - {generate: routing, side: 12, tracks: 8, count: 2}
  - {generate: pigeonhole, holes: 14, choices: 5}
  - {generate: pigeonhole, holes: 21, choices: 4}
  - {generate: uniform, variables: 245, ratio: 4.8}
  - {generate: uniform, variables: 50, ratio: 24, k: 5}
