description: Multiplies and divides its inputs in1, in2 and so on.
symbol: product
parameters:
  powers: {value: [1, 1], unit: 1, description: 'one for each input; [1, -1] gives in1/in2'}
inputs:
  in: {count: size(powers)}
outputs:
  y: {}
equations:
  - y = product(in(i)^powers(i) for i in 1..size(powers))
