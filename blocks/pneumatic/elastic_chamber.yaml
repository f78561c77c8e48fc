description: A volume of gas whose wall yields in proportion to the pressure, and can be pushed in from outside.
symbol: elastic_volume
parameters:
  volume: {unit: m^3, min: 0, description: at rest}
  compliance: {unit: m^3/Pa, min: 0, description: of the wall}
  kind: {value: isothermal, choices: [isothermal, adiabatic], description: for slow changes or for fast ones}
  initial: {optional: true, unit: Pa, description: 'pressure at the start, else it holds the gas that fills it at rest'}
inputs:
  displaced: {unit: m^3, default: 0, description: the volume that something outside takes from it}
ports: {a: pneumatic}
variables:
  space: {unit: m^3, description: the volume of the gas}
  added: {unit: kg, description: the mass beyond that at rest}
outputs:
  p: {from: a.p, unit: Pa, initial: initial, description: gauge pressure}
equations:
  # The mass is the state, so that it is kept when the displaced volume jumps.
  - der(added) = a.q
  - space = volume + compliance*p - displaced
  - space*(1 + p/env.pressure)^(if kind == adiabatic then 1/env.heat_capacity_ratio else 1)
      = volume + added*env.gas_constant*env.temperature/env.pressure
checks:
  - {require: space >= 0, warn: the chamber has collapsed; its wall is not linear this far}
  - require: p >= env.vacuum
    warn: the pressure is below vacuum, so more gas has been taken out than there was
