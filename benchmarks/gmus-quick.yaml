version: 1
description: The default of the gmus track. Blocks of gates, of schedules, and vertices of graphs.
track: gmus
timeout: 10
instances:
  - {generate: multiplier_groups, width: 4, height: 4, block: 4}
  - {generate: pipeline_groups, registers: 4, bits: 2, steps: 3, block: 2}
  - {generate: fifo_groups, depth: 4, bits: 3, steps: 8, block: 8}
  - {generate: mutex_groups, threads: 2, bits: 3, steps: 16, block: 8}
  - {generate: sorting_groups, words: 4, bits: 6, block: 4}
  - {generate: jobshop_groups, jobs: 8, machines: 3, longest: 3, block: 4}
  - {generate: critical_graph, vertices: 90, colours: 4, degree: 10, count: 2}
