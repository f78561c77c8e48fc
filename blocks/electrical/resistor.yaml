description: A fixed resistance.
symbol: resistor
parameters:
  resistance: {unit: ohm, min: 0}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, description: of a over b}
  i: {unit: A, description: from a to b}
equations:
  - a.i = i
  - b.i = -i
  - v = a.v - b.v
  - v = resistance*i
