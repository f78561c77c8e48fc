description: The zero of potential.
symbol: ground
ports: {a: electrical}
equations:
  - a.v = 0
