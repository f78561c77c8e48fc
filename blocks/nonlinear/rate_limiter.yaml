description: >
  Follows its input exactly, but no faster than the given rates. With a time_constant it is a lag within those rates.
  Without one its input acts on it at once, so feedback with no lag of its own makes an algebraic loop.
symbol: rate_limit
parameters:
  rise: {min: 0, description: 'the fastest rise, as in 5 kPa/s; a bare number is per second'}
  fall: {value: rise, min: 0, description: the size of the fastest fall}
  time_constant: {value: 0 s, unit: s, min: 0, description: of the lag}
  initial: {optional: true, description: 'the output at the start, else the input'}
inputs:
  u: {}
variables:
  x: {initial: initial}
  since: {unit: s}
  last: {}
  rate: {count: 2}
  reach: {count: 2}
  limited: {count: 2, unit: 1}
  steep: {count: 2, unit: 1}
outputs:
  y: {initial: if time_constant == 0 then y else if given(initial) then initial else u}
equations:
  # The output stays within what the rates can reach, up (1) and down (2), from its value at the latest event.
  # That is what pre(...) reads here.
  - since = pre(t)
  - last = pre(if pre(true) then clamp(y, reach(2), reach(1)) else y)
  - y = if time_constant > 0 then x
      else if pre(true) then (if limited(1) then reach(1) else if limited(2) then reach(2) else u) else x
  # It is exact if there is also an event wherever the input becomes too steep to follow. Each switch has a slight
  # hysteresis, which covers the rounding of values and of event times.
  - for i in 1..2:
      - rate(i) = if i == 1 then rise else -fall
      - reach(i) = last + rate(i)*(t - since)
      - steep(i) = if time_constant > 0 then 0
          else (-1)^i*(rate(i)*(if steep(i) then 1 - 1e-7 else 1 + 1e-9) - der(u)) > 0
      - limited(i) = if time_constant > 0 then 0 else pre(true) and (-1)^i*(reach(i) - (if limited(i) then u else y))
          > (if limited(i) then 0 else 1e-9*abs(last) + 1e-10*abs(rate(i)*since))
  # Without a lag, x is only the start value. It moves in the search for a steady start, and in no run.
  - (if time_constant == 0 and not given(initial) then x - u
      else der(x)*1 s - (if time_constant == 0 and pre(true) then 0
      else clamp((u - x)/(if time_constant > 0 then time_constant else 1 s), -fall, rise)*1 s)) = 0
checks:
  - require: time_constant > 0 or (rise > 0 and fall > 0) or since > -1e50 s
    warn: with a rate of zero its rest depends on its past, which an operating point lacks; state a time_constant
