version: 1
description: Small instances that show in seconds whether a solver finds a group MUS.
track: gmus
timeout: 10
instances:
  - {generate: multiplier_groups, width: 3, height: 3, block: 2}
  - {generate: fifo_groups, depth: 2, bits: 1, steps: 4, block: 4}
  - {generate: jobshop_groups, jobs: 4, machines: 2, longest: 3, block: 2}
  - {generate: critical_graph, vertices: 30, colours: 3, degree: 6}
