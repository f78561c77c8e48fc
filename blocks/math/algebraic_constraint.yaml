description: Gives whatever output makes its input zero. The input must depend on the output.
symbol: {text: solve u = 0}
parameters:
  guess: {value: 0, description: where the search starts; it picks among several solutions}
inputs:
  u: {}
outputs:
  y: {guess: guess}
equations:
  - u = 0
