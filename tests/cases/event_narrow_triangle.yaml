# expect: x(100) = 0.001 +- 1e-09
title: A triangle of area 1e-3, made of functions that raise no event
variables: {x: {initial: 0}}
equations:
  - der(x) = max(0, 1 - 1000*abs(t - 57))
simulation: {stop: 100}
