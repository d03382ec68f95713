version: 1
description: The default of the qbf track. True and false QBFs that take DepQBF up to a few seconds.
track: qbf
timeout: 10
instances:
  - {generate: qbf_equality, bits: 15}
  - {generate: qbf_equality, bits: 16}
  - {generate: qbf_parity, bits: 15}
  - {generate: qbf_parity, bits: 16}
  - {generate: qbf_inverse, bits: 12}
  - {generate: qbf_inverse, bits: 13}
  - {generate: qbf_random, universal: 14, existential: 40, clauses: 260, count: 2}
  - {generate: qbf_random, universal: 12, existential: 40, clauses: 520, count: 2}
