description: Pushes a point towards greater positions.
inputs:
  force: {unit: N}
ports: {a: translational}
equations:
  - a.f = -force
