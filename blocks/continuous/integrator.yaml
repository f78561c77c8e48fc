description: Integrates its input. It can stop at limits, and be reset.
symbol: {text: 1, over: s}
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
  - y = if given(min) and given(max) then clamp(x, min, max)
      else if given(min) then max(x, min) else if given(max) then min(x, max) else x
events:
  - {when: reset > 0, then: [x = initial]}
checks:
  - {require: not (given(min) and given(max)) or min <= max, error: min is above max}
  - require: (not given(min) or initial >= min) and (not given(max) or initial <= max)
    error: the initial value lies outside the limits
