description: A fixed point, at position zero.
ports: {a: translational}
equations:
  - a.x = 0
