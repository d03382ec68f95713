version: 1
description: Tiny pseudo-Boolean instances that show whether a solver works. Too short to compare times.
track: pb
timeout: 10
instances:
  - {generate: bin_packing, bins: 3, pieces: 3}
  - {generate: market_split, retailers: 10, products: 2}
  - {generate: product, bits: 5}
  - {generate: knapsack, items: 12, dimensions: 2}
  - {generate: set_cover, sets: 15, elements: 30}
  - {generate: max_cut, vertices: 8, edges: 14}
  - {generate: roster, staff: 4, days: 4}
  - {generate: soft_system, variables: 8, constraints: 24}
  - {generate: soft_system, variables: 8, constraints: 16, products: true}
