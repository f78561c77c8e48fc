description: Holds a pressure, whatever the flow.
inputs:
  pressure: {unit: Pa, description: gauge pressure}
ports: {a: pneumatic}
equations:
  - a.p = pressure
