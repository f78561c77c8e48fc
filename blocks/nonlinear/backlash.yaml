description: >
  Play in a linkage: the output stays where it is until the input, half a width away, pushes it.
  It remembers its place through a short lag, so a sharp reversal loses up to time_constant times the speed.
symbol: backlash
parameters:
  width: {min: 0, description: the whole play}
  initial: {value: 0, description: 'the output at the start, if that is within the play'}
  time_constant: {value: 1 ms, unit: s, min: 0, description: of the lag; well below the times of interest (assumed)}
inputs:
  u: {}
variables:
  x: {initial: 'clamp(initial, u - width/2, u + width/2)', description: the place that it remembers}
outputs:
  y: {}
equations:
  - y = clamp(x, u - width/2, u + width/2)
  - der(x) = (y - x)/time_constant
checks:
  - {require: time_constant > 0, error: the time constant must be above zero}
