description: A valve from a supply at a that shuts as b rises to the set pressure. It does not vent an excess.
symbol: regulator
parameters:
  diameter: {unit: m, min: 0, description: of the bore when fully open}
  band: {value: 100 Pa, unit: Pa, min: 1e-6 Pa, description: the fall below the set pressure that opens it fully (assumed)}
  discharge: {value: 1, unit: 1, min: 0, description: coefficient}
inputs:
  pressure: {unit: Pa, description: the gauge pressure to hold}
ports: {a: pneumatic, b: pneumatic}
variables:
  q: {unit: kg/s, description: mass flow from a to b}
blocks:
  seat: {type: valve, diameter: diameter, discharge: discharge, opening: (pressure - b.p)/band}
connections:
  - a -- seat -- b
equations:
  - q = a.q
