description: The straight line through two points, which goes on beyond them.
symbol: {text: 2-point, show: []}
parameters:
  raw: {description: the input at the two points}
  values: {description: what they stand for}
inputs:
  u: {}
outputs:
  y: {}
equations:
  - y = values(1) + (values(2) - values(1))*(u - raw(1))/(raw(2) - raw(1))
checks:
  - {require: size(raw) == 2 and size(values) == 2, error: raw and values must each be a list of two}
  - {require: raw(1) != raw(2), error: the two raw values must differ}
