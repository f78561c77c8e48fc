description: Pushes a point towards greater positions.
symbol: force
inputs:
  force: {unit: N}
ports: {a: translational}
equations:
  - a.f = -force
