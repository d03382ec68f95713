version: 1
description: The default of the mus track. Each instance takes dozens to hundreds of incremental calls.
track: mus
timeout: 10
instances:
  - {generate: datapath, bits: 12, outputs: 6, depth: 1}
  - {generate: multiplier, width: 5, height: 4}
  - {generate: pipeline, registers: 2, bits: 2, steps: 3}
  - {generate: fifo, depth: 3, bits: 3, steps: 7}
  - {generate: mutex, threads: 2, bits: 3, steps: 12}
  - {generate: sorting, words: 3, bits: 6}
  - {generate: factoring, bits: 20, prime: true}
  - {generate: routing, side: 8, tracks: 7}
  - {generate: pigeonhole, holes: 18, choices: 4}
  - {generate: uniform, variables: 140, ratio: 5.2}
