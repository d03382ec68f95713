version: 1
description: More families and longer runs, sized for about 20 minutes with one hack on two cores.
timeout: 30
scrambles: 2
instances:
  # Miters of a circuit and a copy. Simplification wins here, and the base fails on the larger ones.
  - {generate: synthesis, width: 11, height: 4, percent: 100}
  - {generate: synthesis, width: 8, height: 8}
  - {generate: cipher, bits: 16, rounds: 8}
  - {generate: cipher, bits: 24, rounds: 12}
  - {generate: lockstep, bits: 4, steps: 80}
  - {generate: lockstep, bits: 16, steps: 40}
  # Miters of two different designs.
  - {generate: multiplier, width: 8, height: 7}
  - {generate: multiplier, width: 11, height: 5}
  - {generate: datapath, bits: 16, outputs: 10, depth: 2}
  - {generate: datapath, bits: 56, outputs: 32, depth: 1}
  - {generate: pipeline, registers: 16, bits: 4, steps: 4}
  - {generate: pipeline, registers: 4, bits: 4, steps: 5}
  # Bounded model checking.
  - {generate: fifo, depth: 6, bits: 12, steps: 11}
  - {generate: fifo, depth: 7, bits: 2, steps: 14}
  - {generate: writeback, cells: 32, lines: 4, bits: 12, steps: 5}
  - {generate: writeback, cells: 16, lines: 2, bits: 4, steps: 6}
  - {generate: mutex, threads: 3, bits: 4, steps: 19}
  - {generate: mutex, threads: 2, bits: 5, steps: 40}
  - {generate: arbiter, clients: 12, steps: 44}
  - {generate: arbiter, clients: 7, steps: 140}
  - {generate: credits, slots: 2, delay: 1, steps: 180}
  - {generate: credits, slots: 3, delay: 2, steps: 80}
  # Bit-blasted programs and arithmetic.
  - {generate: division, bits: 12, divisor: 6}
  - {generate: division, bits: 20, divisor: 4}
  - {generate: sorting, words: 5, bits: 8}
  - {generate: bisection, words: 10, bits: 16}
  - {generate: checksum, words: 4, bits: 7}
  - {generate: factoring, bits: 36}
  - {generate: factoring, bits: 35, prime: true}
  - {generate: preimage, bits: 8, rounds: 12, unknown: 40}
  - {generate: preimage, bits: 8, rounds: 18, unknown: 18}
  # Planning, scheduling and routing.
  - {generate: robots, side: 8, robots: 34, steps: 11}
  - {generate: robots, side: 12, robots: 74, steps: 9}
  - {generate: puzzle, side: 4, steps: 42}
  - {generate: puzzle, side: 3, steps: 25, swapped: true}
  - {generate: jobshop, jobs: 12, machines: 3, longest: 9}
  - {generate: routing, side: 12, tracks: 9}
  # Crafted and random formulas.
  - {generate: pigeonhole, holes: 18, choices: 5}
  - {generate: parity, bits: 29}
  - {generate: colouring, vertices: 180, colours: 4, degree: 9.5}
  - {generate: uniform, variables: 290, ratio: 4.8}
