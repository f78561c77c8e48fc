description: Jumps from one value to another.
symbol: step
parameters:
  time: {unit: s, description: of the jump}
  initial: {value: 0, description: the output before it}
  final: {value: 1, description: the output from then on}
outputs:
  y: {}
equations:
  - y = if t < time then initial else final
