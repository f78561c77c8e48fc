description: Integrates its input. It can stop at limits, and be reset.
parameters:
  initial: {value: 0, description: the output at the start and after a reset}
  min: {optional: true, description: lower limit}
  max: {optional: true, description: upper limit}
inputs:
  u: {}
  reset: {default: 0, description: resets the output as it rises above zero}
variables:
  x: {initial: initial}
outputs:
  y: {}
equations:
  - der(x) = if (given(min) and x <= min and u < 0) or (given(max) and x >= max and u > 0) then 0 else u
  - y = clamp(x, if given(min) then min else x, if given(max) then max else max(x, if given(min) then min else x))
events:
  - {when: reset > 0, then: [x = initial]}
checks:
  - require: (not given(min) or initial >= min) and (not given(max) or initial <= max)
    error: the initial value lies outside the limits
