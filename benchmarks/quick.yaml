version: 1
description: The default. Fourteen families, sized for about a minute with one hack on two cores.
timeout: 5
instances:
  # Each comment names a step that makes the instance harder without overshooting.
  - {generate: datapath, bits: 32, outputs: 16, depth: 1} # outputs + 4
  - {generate: datapath, bits: 16, outputs: 4, depth: 2} # bits + 2
  - {generate: multiplier, width: 6, height: 6} # width + 1
  - {generate: multiplier, width: 10, height: 4} # width + 1
  - {generate: pipeline, registers: 16, bits: 2, steps: 4} # registers × 2
  - {generate: pipeline, registers: 8, bits: 2, steps: 5} # registers × 2
  - {generate: fifo, depth: 5, bits: 10, steps: 9} # bits + 4
  - {generate: fifo, depth: 5, bits: 2, steps: 10} # bits + 1
  - {generate: mutex, threads: 3, bits: 3, steps: 14} # steps + 1
  - {generate: mutex, threads: 2, bits: 4, steps: 24} # steps + 2
  - {generate: sorting, words: 4, bits: 12} # bits + 2
  - {generate: sorting, words: 5, bits: 3} # bits + 1
  - {generate: factoring, bits: 32} # bits + 1
  - {generate: factoring, bits: 31, prime: true} # bits + 1
  - {generate: preimage, bits: 8, rounds: 12, unknown: 35, count: 2} # unknown + 1
  - {generate: puzzle, side: 4, steps: 28} # steps + 2
  - {generate: puzzle, side: 3, steps: 21, swapped: true} # steps + 1
  - {generate: robots, side: 7, robots: 26, steps: 10, count: 2} # robots + 1
  - {generate: jobshop, jobs: 11, machines: 3, longest: 3, count: 2} # longest + 1
  - {generate: routing, side: 12, tracks: 8, count: 2} # tracks + 1
  - {generate: pigeonhole, holes: 14, choices: 5} # holes + 1
  - {generate: pigeonhole, holes: 21, choices: 4} # holes + 1
  - {generate: uniform, variables: 245, ratio: 4.8} # variables + 10
  - {generate: uniform, variables: 50, ratio: 24, k: 5} # variables + 2
