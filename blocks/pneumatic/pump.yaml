description: Pumps gas from a to b, ever less as the pressure rises. Its valves let nothing back, even when it is off.
symbol: pump
parameters:
  flow: {unit: m^3/s, min: 0, description: 'volume taken in at full drive, against no pressure'}
  stall: {unit: Pa, min: 0, description: the rise in pressure that stops the flow at full drive}
inputs:
  drive: {unit: 1, default: 1, description: scales the flow and the stall pressure; kept between 0 and 1}
ports: {a: pneumatic, b: pneumatic}
variables:
  q: {unit: kg/s, description: mass flow from a to b}
equations:
  - a.q = q
  - b.q = -q
  - q = (a.p + env.pressure)/(env.gas_constant*env.temperature)*flow*max(clamp(drive, 0, 1) - (b.p - a.p)/stall, 0)
checks:
  - {require: stall > 0, error: the stall pressure must be above zero}
