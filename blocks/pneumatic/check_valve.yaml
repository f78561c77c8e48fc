description: A valve that the pressure drop opens from a to b, and shuts the other way. It also serves for relief.
symbol: check_valve
parameters:
  diameter: {unit: m, min: 0, description: of the bore when fully open}
  cracking: {value: 0 Pa, unit: Pa, min: 0, description: the drop at which it starts to open}
  band: {value: 100 Pa, unit: Pa, min: 1e-6 Pa, description: the further drop that opens it fully (assumed)}
  discharge: {value: 1, unit: 1, min: 0, description: coefficient}
ports: {a: pneumatic, b: pneumatic}
variables:
  q: {unit: kg/s, description: mass flow from a to b}
blocks:
  seat: {type: valve, diameter: diameter, discharge: discharge, opening: (a.p - b.p - cracking)/band}
connections:
  - a -- seat -- b
equations:
  - q = a.q
