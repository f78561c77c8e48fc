description: A ratio of polynomials in s, starting at rest.
symbol: {text: $numerator(s), over: $denominator(s)}
parameters:
  numerator: {value: [1], unit: any, description: 'coefficients, highest power first'}
  denominator: {unit: any, description: 'coefficients, highest power first'}
inputs:
  u: {}
variables:
  z: {count: size(denominator), unit: 1, description: 'u/denominator and its derivatives, highest first'}
outputs:
  y: {}
equations:
  - for i in 2..size(denominator): si(der(z(i))) = z(i - 1)
  - sum(si(denominator(i))*z(i) for i in 1..size(denominator)) = si(u)
  - y = unit_of(u)*unit_of(numerator(size(numerator)))/unit_of(denominator(size(denominator)))
      * sum(si(numerator(i))*z(i + size(denominator) - size(numerator)) for i in 1..size(numerator))
checks:
  - {require: size(numerator) > 0 and size(denominator) > 0, error: a polynomial needs at least one coefficient}
  - require: size(numerator) <= size(denominator)
    error: the transfer function is improper, as its numerator is longer than its denominator; add a fast pole
  - {require: denominator(1) != 0, error: the first coefficient of the denominator is zero; leave it out}
