description: The rate of change of its input through a lag, s/(time_constant*s + 1). It starts at zero.
symbol: {text: s, over: $time_constant s + 1}
parameters:
  time_constant: {unit: s, min: 0, description: of the lag; well below the times of interest}
inputs:
  u: {}
variables:
  x: {initial: u, description: the lagged input}
outputs:
  y: {}
equations:
  - y = (u - x)/time_constant
  - der(x) = y
checks:
  - {require: time_constant > 0, error: the time constant must be above zero}
