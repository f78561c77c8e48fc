description: 'Any expression of time, parameters and the signals of the diagram, as in value: hose.p*sin(2*t).'
symbol: {text: $value}
inputs:
  value: {description: written on the block; it names signals by their paths and needs no wires}
outputs:
  y: {}
equations:
  - y = value
