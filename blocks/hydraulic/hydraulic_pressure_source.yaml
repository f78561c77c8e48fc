description: Holds the pressure of a liquid, whatever the flow.
symbol: supply
inputs:
  pressure: {unit: Pa, description: gauge pressure}
ports: {a: hydraulic}
equations:
  - a.p = pressure
