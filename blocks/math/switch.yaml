description: Passes in1 while the control is above the threshold, else in2.
symbol: selector
parameters:
  threshold: {value: 0}
inputs:
  in1: {}
  in2: {}
  control: {}
outputs:
  y: {}
equations:
  - y = if control > threshold then in1 else in2
