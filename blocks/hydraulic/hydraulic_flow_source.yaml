description: Delivers a flow of liquid, whatever the pressure.
symbol: supply
inputs:
  flow: {unit: m^3/s, description: into the network}
ports: {a: hydraulic}
equations:
  - a.q = -flow
checks:
  - require: a.p >= env.vacuum
    warn: the pressure is below vacuum, where a real liquid cavitates
