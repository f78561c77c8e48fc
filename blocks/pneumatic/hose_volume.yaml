description: A hose that is short enough to be one volume of gas at ambient temperature.
source: Kosek, "Choice of design parameters of pneumatic blood pressure sensor", eq. 1.
symbol: volume
parameters:
  diameter: {unit: m, min: 0, description: bore}
  length: {value: 60 cm, unit: m, min: 0}
  initial: {optional: true, unit: Pa, description: 'pressure at the start, else zero'}
ports: {a: pneumatic}
outputs:
  p: {from: a.p, unit: Pa, initial: initial, description: gauge pressure}
equations:
  - pi/4*diameter^2*length/(env.gas_constant*env.temperature)*der(p) = a.q
checks:
  - require: p >= env.vacuum
    warn: the pressure is below vacuum, so more gas has been taken out than there was
