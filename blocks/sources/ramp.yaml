description: Holds a value, then leaves it at a steady rate.
symbol: ramp
parameters:
  slope: {description: 'as in 3 mmHg/s; a bare number is per second'}
  start: {value: 0 s, unit: s, description: when it begins to move}
  initial: {value: 0, description: the output until then}
outputs:
  y: {}
equations:
  - y = initial + slope*max(t - start, 0)
