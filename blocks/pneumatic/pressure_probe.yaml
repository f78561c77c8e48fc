description: Reads the pressure of a gas, and draws none.
symbol: gauge
ports: {a: pneumatic}
outputs:
  y: {from: a.p, unit: Pa, description: gauge pressure}
equations:
  - a.q = 0
