description: A thin tube with laminar friction and an entry loss, carrying a compressible gas either way.
source: Kosek, "Choice of design parameters of pneumatic blood pressure sensor", eq. 2, solved for the flow.
symbol: restriction
parameters:
  diameter: {value: 0.22 mm, unit: m, min: 0, description: bore}
  length: {unit: m, min: 0}
  loss: {value: 1.6, unit: 1, min: 0, description: coefficient of the losses at entry and exit}
  friction: {value: 64, unit: 1, min: 0, description: the friction factor times the Reynolds number}
  transition: {value: 2300, unit: 1, min: 0, description: the Reynolds number up to which the flow is laminar}
ports: {a: pneumatic, b: pneumatic}
variables:
  q: {unit: kg/s, description: mass flow from a to b}
  drive: {unit: kg^2/s^2}
  viscous: {unit: kg/s}
  inertial: {unit: 1}
  reynolds: {unit: 1}
equations:
  - a.q = q
  - b.q = -q
  # The law is viscous*q + inertial*q*|q| = drive. As printed it also has the root q = 0; this form has not.
  - drive = (pi/4*diameter^2)^2/(env.gas_constant*env.temperature)*(a.p - b.p)*(a.p + b.p + 2*env.pressure)
  - viscous = friction*pi/4*env.viscosity*length
  - inertial = loss + 2*abs(log((a.p + env.pressure)/(b.p + env.pressure)))
  - q = 2*drive/(viscous + 1e-30 (kg/s) + sqrt(viscous^2 + 4*inertial*abs(drive)))
  - reynolds = 4*abs(q)/(pi*diameter*env.viscosity)
checks:
  - require: abs(q) <= transition*pi/4*diameter*env.viscosity
    warn: the Reynolds number is above the transition to turbulence, so the laminar law passes too much gas
  - require: abs(q) <= pi/4*diameter^2*sqrt(env.heat_capacity_ratio/(env.gas_constant*env.temperature))*(min(a.p, b.p) - env.vacuum)
    warn: the gas would leave faster than sound, where a real tube chokes and this law does not
