version: 1
description: Small true and false QBFs that show in seconds whether a solver and its proofs work.
track: qbf
timeout: 10
instances:
  - {generate: qbf_equality, bits: 5}
  - {generate: qbf_parity, bits: 6}
  - {generate: qbf_inverse, bits: 4}
  - {generate: qbf_inverse, bits: 4, even: true}
  - {generate: qbf_random, universal: 8, existential: 12, clauses: 40, count: 2}
