description: A weighted sum of the latest samples of its input.
symbol: {text: FIR}
parameters:
  coefficients: {unit: any, description: 'the weights, newest sample first'}
  period: {unit: s, min: 0, description: sample time}
  offset: {value: 0 s, unit: s, min: 0, description: from the start to the first tick}
  initial: {value: 0, description: the samples before the first tick}
inputs:
  u: {}
variables:
  x: {count: size(coefficients), initial: initial, description: 'the samples, newest first'}
outputs:
  y: {}
equations:
  - y = sum(coefficients(i)*x(i) for i in 1..size(x))
events:
  - every: period
    offset: offset
    then:
      - for i in 1..size(x): x(i) = if i == 1 then u else pre(x(i - 1))
checks:
  - {require: size(coefficients) > 0, error: it needs at least one coefficient}
