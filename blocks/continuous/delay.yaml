description: Its input as it was a fixed time ago. Jumps stay sharp.
symbol: delay
parameters:
  time: {unit: s, min: 0}
  initial: {value: 0, description: the output until the input arrives}
inputs:
  u: {}
outputs:
  y: {}
equations:
  - y = delay(u, time, initial)
