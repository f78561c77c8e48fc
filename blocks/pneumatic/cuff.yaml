description: >
  A bladder round a limb, in a wrap that stiffens as it stretches. Its gas stays at ambient temperature. The defaults
  are assumed for an upper arm.
symbol: elastic_volume
parameters:
  volume: {value: 100 mL, unit: m^3, min: 0, description: of the gas at no pressure}
  compliance: {value: 4 mL/mmHg, unit: m^3/Pa, min: 0, description: of the wrap at no pressure}
  stiffening: {value: 20 mmHg, unit: Pa, min: 1 Pa, description: the pressure that halves that compliance}
  initial: {optional: true, unit: Pa, description: 'pressure at the start, else it holds the gas that fills it at rest'}
inputs:
  displaced: {unit: m^3, default: 0, description: the volume by which the limb swells}
ports: {a: pneumatic}
variables:
  space: {unit: m^3, description: the volume of the gas}
  added: {unit: kg, nominal: volume*env.pressure/(env.gas_constant*env.temperature), description: the mass beyond that at rest}
outputs:
  p: {from: a.p, unit: Pa, initial: initial, nominal: stiffening, description: gauge pressure}
equations:
  - der(added) = a.q
  - space = volume + compliance*stiffening*log(1 + p/stiffening) - displaced
  - space*(1 + p/env.pressure) = volume + added*env.gas_constant*env.temperature/env.pressure
checks:
  - require: p >= env.vacuum
    warn: the pressure is below vacuum, so more gas has been taken out than there was
  - {require: space >= 0, warn: the bladder is squeezed to less than no volume}
