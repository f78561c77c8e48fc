description: A resonance, gain*w^2/(s^2 + 2*damping*w*s + w^2) with w = 2*pi*frequency. It starts without moving.
symbol: {text: K ω², over: s² + 2ζω s + ω²}
parameters:
  frequency: {unit: Hz, min: 0, description: undamped natural frequency}
  damping: {unit: 1, min: 0, description: damping ratio}
  gain: {value: 1, unit: any, description: at rest}
  initial: {value: 0, description: the output at the start}
inputs:
  u: {}
variables:
  x: {initial: 0, description: the rate of the output over w}
outputs:
  y: {initial: initial}
equations:
  - der(y) = 2*pi*frequency*x
  - der(x) = 2*pi*frequency*(gain*u - y - 2*damping*x)
