description: Delivers a mass flow, whatever the pressure.
symbol: supply
inputs:
  flow: {unit: kg/s, description: into the network}
ports: {a: pneumatic}
equations:
  - a.q = -flow
checks:
  - require: flow >= 0 or a.p >= env.vacuum
    warn: it draws the pressure below vacuum, as the network cannot supply this flow
