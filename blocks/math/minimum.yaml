description: The least of its inputs in1, in2 and so on.
symbol: {text: min, show: []}
parameters:
  inputs: {value: 2, unit: 1, min: 1, description: how many}
inputs:
  in: {count: inputs}
outputs:
  y: {}
equations:
  - y = min(in)
