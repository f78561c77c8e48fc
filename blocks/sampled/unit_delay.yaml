description: At each tick, gives the input that it sampled at the tick before, 1/z.
symbol: {text: 1, over: z}
parameters:
  period: {unit: s, min: 0, description: sample time}
  offset: {value: 0 s, unit: s, min: 0, description: from the start to the first tick}
  initial: {value: 0, description: the output until the second tick}
inputs:
  u: {}
variables:
  x: {initial: initial, description: the latest sample}
outputs:
  y: {initial: initial}
events:
  - {every: period, offset: offset, then: [y = pre(x), x = u]}
