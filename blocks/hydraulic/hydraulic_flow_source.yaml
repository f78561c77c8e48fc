description: Delivers a flow of liquid, whatever the pressure.
inputs:
  flow: {unit: m^3/s, description: into the network}
ports: {a: hydraulic}
equations:
  - a.q = -flow
