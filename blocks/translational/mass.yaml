description: A rigid body. For its weight, add a force_source.
symbol: mass
parameters:
  mass: {unit: kg, min: 0}
  initial: {optional: true, unit: m, description: 'position at the start, else zero'}
  initial_velocity: {optional: true, unit: m/s, description: else zero}
ports: {a: translational}
variables:
  v: {unit: m/s, initial: initial_velocity, description: velocity}
outputs:
  x: {from: a.x, unit: m, initial: initial, description: position}
equations:
  - der(x) = v
  - mass*der(v) = a.f
