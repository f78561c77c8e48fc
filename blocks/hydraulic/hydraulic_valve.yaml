description: A resistance to liquid whose conductance follows a signal.
symbol: valve
parameters:
  resistance: {unit: Pa*s/m^3, min: 0, description: when fully open}
  leakage: {value: 1e-9, unit: 1, min: 0, max: 1, description: the part of the conductance that never closes (assumed)}
inputs:
  opening: {unit: 1, description: the part of the conductance that is open; kept between 0 and 1}
ports: {a: hydraulic, b: hydraulic}
variables:
  q: {unit: m^3/s, description: flow from a to b}
equations:
  - a.q = q
  - b.q = -q
  - resistance*q = clamp(opening, leakage, 1)*(a.p - b.p)
