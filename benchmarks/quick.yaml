version: 1
description: The default. Sixteen families, sized for about two minutes with one hack on two cores.
timeout: 8
scrambles: 2
instances:
  # Miters of a circuit and a copy. Simplification wins here, and the base fails on the larger ones.
  - {generate: synthesis, width: 6, height: 6}
  - {generate: synthesis, width: 8, height: 8}
  - {generate: lockstep, bits: 4, steps: 56}
  - {generate: lockstep, bits: 16, steps: 32}
  - {generate: cipher, bits: 16, rounds: 6}
  # Miters of two different designs.
  - {generate: multiplier, width: 7, height: 7}
  - {generate: datapath, bits: 16, outputs: 6, depth: 2}
  - {generate: datapath, bits: 40, outputs: 20, depth: 1}
  - {generate: pipeline, registers: 4, bits: 4, steps: 4}
  # Bounded model checking.
  - {generate: writeback, cells: 32, lines: 4, bits: 8, steps: 5}
  - {generate: mutex, threads: 2, bits: 5, steps: 30}
  - {generate: arbiter, clients: 10, steps: 36}
  # Bit-blasted programs and arithmetic.
  - {generate: division, bits: 12, divisor: 5}
  - {generate: sorting, words: 4, bits: 26}
  - {generate: factoring, bits: 33, prime: true}
  # Planning, routing, crafted and random formulas. MiniSat's own techniques win on some of them.
  - {generate: robots, side: 8, robots: 32, steps: 11, family: planning}
  - {generate: puzzle, side: 4, steps: 38, family: planning}
  - {generate: routing, side: 30, tracks: 8}
  - {generate: parity, bits: 26}
  - {generate: uniform, variables: 270, ratio: 4.8}
