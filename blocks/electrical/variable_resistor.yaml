description: A resistance that follows a signal, such as a strain gauge or a thermistor.
symbol: resistor
inputs:
  resistance: {unit: ohm}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, description: of a over b}
  i: {unit: A, description: from a to b}
equations:
  - a.i = i
  - b.i = -i
  - v = a.v - b.v
  - v = resistance*i
checks:
  - {require: resistance >= 0, warn: the resistance is below zero}
