description: Samples its input at each tick, and holds it.
symbol: hold
parameters:
  period: {unit: s, min: 0, description: sample time}
  offset: {value: 0 s, unit: s, min: 0, description: from the start to the first tick}
  initial: {value: 0, description: the output before the first tick}
inputs:
  u: {}
outputs:
  y: {initial: initial}
events:
  - {every: period, offset: offset, then: [y = u]}
