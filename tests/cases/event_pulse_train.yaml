# expect: x(10) = 0.4 +- 1e-09
title: Ten thousand pulses of 40 us, none lost
variables: {x: {initial: 0}}
equations:
  - der(x) = if mod(t, 1 ms) < 40 us then 1 else 0
simulation: {stop: 10}
