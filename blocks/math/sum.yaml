description: Adds and subtracts its inputs in1, in2 and so on.
symbol: sum
parameters:
  signs: {value: ++, unit: 1, description: a + or a - for each input}
inputs:
  in: {count: size(signs)}
outputs:
  y: {}
equations:
  - y = sum(signs(i)*in(i) for i in 1..size(signs))
checks:
  - require: size(signs) > 0 and sum(abs(signs(i)) != 1 for i in 1..size(signs)) == 0
    error: the signs are a + or a - for each input, as in +-
