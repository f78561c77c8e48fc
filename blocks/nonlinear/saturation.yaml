description: Keeps its input within limits.
symbol: saturation
parameters:
  min: {optional: true, description: lower limit}
  max: {optional: true, description: upper limit}
inputs:
  u: {}
outputs:
  y: {}
equations:
  - y = if given(min) and given(max) then clamp(u, min, max)
      else if given(min) then max(u, min) else if given(max) then min(u, max) else u
checks:
  - {require: not (given(min) and given(max)) or min <= max, error: min is above max}
