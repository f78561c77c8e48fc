description: Holds a pressure, whatever the flow.
symbol: supply
inputs:
  pressure: {unit: Pa, description: gauge pressure}
ports: {a: pneumatic}
equations:
  - a.p = pressure
checks:
  - require: pressure >= env.vacuum
    warn: the pressure is below vacuum, which no gas can be
