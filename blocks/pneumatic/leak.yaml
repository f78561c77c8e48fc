description: A laminar leak, whose flow is proportional to the pressure drop.
symbol: restriction
parameters:
  conductance: {unit: kg/s/Pa, min: 0}
ports: {a: pneumatic, b: pneumatic}
variables:
  q: {unit: kg/s, description: mass flow from a to b}
equations:
  - a.q = q
  - b.q = -q
  - q = conductance*(a.p - b.p)
