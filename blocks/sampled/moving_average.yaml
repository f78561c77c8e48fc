description: The mean of the latest samples of its input.
symbol: {text: mean}
parameters:
  samples: {unit: 1, min: 1, description: how many}
  period: {unit: s, min: 0, description: sample time}
  offset: {value: 0 s, unit: s, min: 0, description: from the start to the first tick}
  initial: {value: 0, description: the samples before the first tick}
inputs:
  u: {}
variables:
  x: {count: samples, initial: initial, description: 'the samples, newest first'}
outputs:
  y: {}
equations:
  - y = sum(x)/samples
events:
  - every: period
    offset: offset
    then:
      - for i in 1..samples: x(i) = if i == 1 then u else pre(x(i - 1))
