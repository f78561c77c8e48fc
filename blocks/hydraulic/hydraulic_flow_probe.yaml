description: Reads the flow of liquid through it, and drops no pressure.
symbol: meter
ports: {a: hydraulic, b: hydraulic}
outputs:
  y: {from: a.q, unit: m^3/s, description: flow from a to b}
equations:
  - a.p = b.p
  - a.q + b.q = 0
