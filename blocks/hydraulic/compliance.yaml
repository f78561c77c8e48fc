description: An elastic vessel, which stores liquid in proportion to the pressure.
symbol: elastic_volume
parameters:
  compliance: {unit: m^3/Pa, min: 0}
  initial: {optional: true, unit: Pa, description: 'pressure at the start, else zero'}
ports: {a: hydraulic}
outputs:
  p: {from: a.p, unit: Pa, initial: initial, description: gauge pressure}
equations:
  - compliance*der(p) = a.q
checks:
  - require: p >= env.vacuum
    warn: the pressure is below vacuum, where a real liquid cavitates
