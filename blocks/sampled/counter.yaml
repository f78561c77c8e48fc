description: Counts how often its input rises above the threshold. Being above it at the start is no rise.
symbol: counter
parameters:
  threshold: {value: 0}
  modulus: {optional: true, unit: 1, min: 1, description: the count wraps to zero on reaching this}
inputs:
  u: {}
  reset: {default: 0, description: clears the count as it rises above zero}
variables:
  total: {initial: 0, description: the rises since the start}
  cleared: {initial: 0, description: the total at the latest reset}
outputs:
  y: {}
equations:
  - y = if given(modulus) then mod(total - cleared, modulus) else total - cleared
events:
  - {when: u > threshold, then: [total = pre(total) + 1]}
  - {when: reset > 0, then: [cleared = total]}
