description: Draws a current at a and delivers it at b, whatever the voltage.
symbol: current_source
inputs:
  current: {unit: A}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, description: of b over a}
equations:
  - a.i = current
  - b.i = -current
  - v = b.v - a.v
