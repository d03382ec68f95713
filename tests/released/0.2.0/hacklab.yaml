version: 1
bench:
  suite: [two]
  scrambles: 2
