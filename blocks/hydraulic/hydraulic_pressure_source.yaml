description: Holds the pressure of a liquid, whatever the flow.
symbol: supply
inputs:
  pressure: {unit: Pa, description: gauge pressure}
ports: {a: hydraulic}
equations:
  - a.p = pressure
checks:
  - require: pressure >= env.vacuum
    warn: the pressure is below vacuum, where a real liquid cavitates
