description: Reads the pressure of a liquid, and draws none.
symbol: gauge
ports: {a: hydraulic}
outputs:
  y: {from: a.p, unit: Pa, description: gauge pressure}
equations:
  - a.q = 0
