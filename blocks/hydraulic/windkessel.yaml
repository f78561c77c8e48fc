description: >
  An arterial tree as a load: an impedance in series, then a compliance that drains through a resistance.
  Without the impedance it is the two-element model.
symbol: {shape: elastic_volume, text: RC}
parameters:
  resistance: {unit: Pa*s/m^3, min: 0, description: peripheral}
  compliance: {unit: m^3/Pa, min: 0}
  impedance: {value: 0, unit: Pa*s/m^3, min: 0, description: characteristic}
  venous: {value: 0 Pa, unit: Pa, description: the pressure that it drains to}
  initial: {optional: true, unit: Pa, description: 'pressure in the compliance at the start, else zero'}
ports: {a: hydraulic}
variables:
  stored: {unit: Pa, initial: initial, description: pressure in the compliance}
outputs:
  p: {from: a.p, unit: Pa, description: gauge pressure at the inlet}
equations:
  - p = stored + impedance*a.q
  - compliance*der(stored) = a.q - (stored - venous)/resistance
checks:
  - {require: resistance > 0, error: the resistance must be above zero}
  - require: min(p, stored) >= env.vacuum
    warn: the pressure is below vacuum, where a real liquid cavitates
