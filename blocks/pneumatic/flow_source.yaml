description: Delivers a mass flow, whatever the pressure.
symbol: supply
inputs:
  flow: {unit: kg/s, description: into the network}
ports: {a: pneumatic}
equations:
  - a.q = -flow
