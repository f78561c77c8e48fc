description: Viscous friction between two points.
symbol: damper
parameters:
  damping: {unit: N*s/m, min: 0}
  initial: {optional: true, unit: m, description: b.x - a.x at the start}
ports: {a: translational, b: translational}
variables:
  x: {unit: m, initial: initial, description: b.x - a.x}
  f: {unit: N, description: tension}
equations:
  - a.f = -f
  - b.f = f
  - x = b.x - a.x
  - f = damping*der(x)
