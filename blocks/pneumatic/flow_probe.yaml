description: Reads the flow of gas through it, and drops no pressure.
symbol: meter
ports: {a: pneumatic, b: pneumatic}
outputs:
  y: {from: a.q, unit: kg/s, description: mass flow from a to b}
equations:
  - a.p = b.p
  - a.q + b.q = 0
