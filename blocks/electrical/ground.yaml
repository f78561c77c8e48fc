description: The zero of potential.
ports: {a: electrical}
equations:
  - a.v = 0
