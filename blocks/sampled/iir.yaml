description: A recursive filter, (b0 + b1/z + ...)/(a0 + a1/z + ...), starting at rest.
symbol: {text: $numerator(z), over: $denominator(z)}
parameters:
  numerator: {unit: any, description: 'b0, b1 and so on'}
  denominator: {unit: 1, description: 'a0, a1 and so on'}
  period: {unit: s, min: 0, description: sample time}
  offset: {value: 0 s, unit: s, min: 0, description: from the start to the first tick}
inputs:
  u: {}
variables:
  x: {count: size(numerator), initial: 0, description: 'the samples, newest first'}
  v: {count: size(denominator), initial: 0, description: 'the outputs, newest first'}
outputs:
  y: {from: v(1)}
events:
  - every: period
    offset: offset
    then:
      - for i in 1..size(x): x(i) = if i == 1 then u else pre(x(i - 1))
      - for i in 2..size(v): v(i) = pre(v(i - 1))
      - v(1) = (sum(numerator(i)*x(i) for i in 1..size(x)) - sum(denominator(i)*v(i) for i in 2..size(v)))/denominator(1)
checks:
  - {require: size(numerator) > 0 and size(denominator) > 0, error: a polynomial needs at least one coefficient}
  - {require: denominator(1) != 0, error: the first coefficient of the denominator is zero; leave it out}
