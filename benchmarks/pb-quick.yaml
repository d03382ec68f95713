version: 1
description: Pseudo-Boolean decision, optimisation and WBO problems, linear and not, for a first comparison.
track: pb
timeout: 10
instances:
  - {generate: bin_packing, bins: 7, pieces: 3, count: 2}
  - {generate: market_split, retailers: 23, products: 3, count: 2}
  - {generate: product, bits: 15, count: 2}
  - {generate: knapsack, items: 22, dimensions: 3, count: 2}
  - {generate: set_cover, sets: 56, elements: 140, count: 2}
  - {generate: max_cut, vertices: 32, edges: 105, count: 2}
  - {generate: roster, staff: 10, days: 10, count: 2}
  - {generate: soft_system, variables: 32, constraints: 170}
  - {generate: soft_system, variables: 25, constraints: 105, products: true}
