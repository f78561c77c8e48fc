description: A capacitance that follows a signal, such as a moving plate. It keeps its charge as it changes.
symbol: capacitor
parameters:
  initial: {optional: true, unit: V, description: 'voltage at the start, else zero'}
inputs:
  capacitance: {unit: F}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, initial: initial, description: of a over b}
  i: {unit: A, description: from a to b}
  charge: {unit: C}
equations:
  - a.i = i
  - b.i = -i
  - v = a.v - b.v
  - charge = capacitance*v
  - der(charge) = i
checks:
  - {require: capacitance > 0, warn: the capacitance is not above zero}
