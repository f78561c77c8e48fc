description: Reads the pressure of a gas, and draws none.
ports: {a: pneumatic}
outputs:
  y: {from: a.p, unit: Pa, description: gauge pressure}
equations:
  - a.q = 0
