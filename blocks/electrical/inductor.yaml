description: A fixed inductance.
symbol: inductor
parameters:
  inductance: {unit: H, min: 0}
  initial: {optional: true, unit: A, description: 'current at the start, else zero'}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, description: of a over b}
  i: {unit: A, initial: initial, description: from a to b}
equations:
  - a.i = i
  - b.i = -i
  - v = a.v - b.v
  - inductance*der(i) = v
