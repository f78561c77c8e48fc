description: Samples its input as the trigger rises above zero, and holds it.
symbol: hold
parameters:
  initial: {value: 0, description: the output before the first sample}
inputs:
  u: {}
  trigger: {}
outputs:
  y: {initial: initial}
events:
  - {when: trigger > 0, then: [y = u]}
