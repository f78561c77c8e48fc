description: A fixed capacitance.
symbol: capacitor
parameters:
  capacitance: {unit: F, min: 0}
  initial: {optional: true, unit: V, description: 'voltage at the start, else zero'}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, initial: initial, description: of a over b}
  i: {unit: A, description: from a to b}
equations:
  - a.i = i
  - b.i = -i
  - v = a.v - b.v
  - capacitance*der(v) = i
