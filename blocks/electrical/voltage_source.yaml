description: Holds b above a by a voltage, so that a chain reads ground -- source -- load.
symbol: voltage_source
inputs:
  voltage: {unit: V}
ports: {a: electrical, b: electrical}
variables:
  i: {unit: A, description: the current that it delivers at b}
equations:
  - a.i = i
  - b.i = -i
  - b.v - a.v = voltage
