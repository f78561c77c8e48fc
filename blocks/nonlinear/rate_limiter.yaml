description: Follows its input no faster than the given rates. Within them it is a short lag.
symbol: rate_limit
parameters:
  rise: {min: 0, description: 'the fastest rise, as in 5 kPa/s; a bare number is per second'}
  fall: {value: rise, min: 0, description: the size of the fastest fall}
  time_constant: {value: 1 ms, unit: s, min: 0, description: of the lag; well below the times of interest (assumed)}
  initial: {optional: true, description: 'the output at the start, else the input'}
inputs:
  u: {}
outputs:
  y: {initial: if given(initial) then initial else u}
equations:
  - der(y) = clamp((u - y)/time_constant, -fall, rise)
checks:
  - {require: time_constant > 0, error: the time constant must be above zero}
