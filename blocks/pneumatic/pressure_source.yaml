description: Holds a pressure, whatever the flow.
symbol: supply
inputs:
  pressure: {unit: Pa, description: gauge pressure}
ports: {a: pneumatic}
equations:
  - a.p = pressure
