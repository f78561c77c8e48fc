description: A rigid volume of gas.
symbol: volume
parameters:
  volume: {unit: m^3, min: 0}
  kind: {value: isothermal, choices: [isothermal, adiabatic], description: for slow changes or for fast ones}
  initial: {optional: true, unit: Pa, description: 'pressure at the start, else zero'}
  temperature: {value: env.temperature, unit: K, min: 1 K, description: of the gas when it is at ambient pressure}
ports: {a: pneumatic}
variables:
  density: {unit: kg/m^3}
outputs:
  p: {from: a.p, unit: Pa, initial: initial, description: gauge pressure}
equations:
  - density = env.pressure/(env.gas_constant*temperature)
      * (1 + p/env.pressure)^(if kind == adiabatic then 1/env.heat_capacity_ratio else 1)
  - a.q = volume*der(p)*(if kind == adiabatic then density/(env.heat_capacity_ratio*(p + env.pressure))
      else 1/(env.gas_constant*temperature))
checks:
  - require: p >= env.vacuum
    warn: the pressure is below vacuum, so more gas has been taken out than there was
