description: A lag, gain/(time_constant*s + 1).
symbol: {text: $gain, over: $time_constant s + 1}
parameters:
  time_constant: {unit: s, min: 0}
  gain: {value: 1, unit: any, description: at rest}
  initial: {optional: true, description: 'the output at the start, else zero'}
inputs:
  u: {}
outputs:
  y: {initial: initial}
equations:
  - time_constant*der(y) + y = gain*u
