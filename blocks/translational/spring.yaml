description: A linear spring.
symbol: spring
parameters:
  stiffness: {unit: N/m, min: 0}
  length: {value: 0 m, unit: m, description: b.x - a.x when it is slack}
ports: {a: translational, b: translational}
variables:
  f: {unit: N, description: tension}
equations:
  - a.f = -f
  - b.f = f
  - f = stiffness*(b.x - a.x - length)
