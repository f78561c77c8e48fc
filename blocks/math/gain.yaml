description: Multiplies by a constant.
symbol: {shape: triangle, text: $gain}
parameters:
  gain: {unit: any, description: a bare number takes whatever unit fits}
inputs:
  u: {}
outputs:
  y: {}
equations:
  - y = gain*u
