description: A fixed point, at position zero.
symbol: anchor
ports: {a: translational}
equations:
  - a.x = 0
