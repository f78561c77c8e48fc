description: Laminar friction in a liquid. A round tube has 128*viscosity*length/(pi*diameter^4).
symbol: restriction
parameters:
  resistance: {unit: Pa*s/m^3, min: 0}
ports: {a: hydraulic, b: hydraulic}
variables:
  q: {unit: m^3/s, description: flow from a to b}
equations:
  - a.q = q
  - b.q = -q
  - a.p - b.p = resistance*q
