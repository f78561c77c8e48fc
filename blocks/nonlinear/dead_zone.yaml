description: Zero while its input is between min and max, else the distance beyond them.
symbol: dead_zone
parameters:
  min: {value: -max, description: where the zone begins}
  max: {description: where it ends}
inputs:
  u: {}
outputs:
  y: {}
equations:
  - y = u - clamp(u, min, max)
checks:
  - {require: min <= max, error: min is above max}
