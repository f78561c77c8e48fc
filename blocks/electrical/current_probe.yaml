description: Reads the current through it, and drops no voltage.
symbol: ammeter
ports: {a: electrical, b: electrical}
outputs:
  y: {from: a.i, unit: A, description: from a to b}
equations:
  - a.v = b.v
  - a.i + b.i = 0
