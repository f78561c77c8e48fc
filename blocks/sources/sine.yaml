description: A sine wave.
symbol: sine
parameters:
  amplitude: {value: 1, description: half of the swing}
  frequency: {unit: Hz, min: 0}
  phase: {value: 0 deg, unit: rad, description: at time zero}
  bias: {value: 0, description: the mean}
outputs:
  y: {}
equations:
  - y = bias + amplitude*sin(2*pi*frequency*t + phase)
