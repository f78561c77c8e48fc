# expect: x(10) = 4.539947577e-05 +- 1e-08
# expect: x(1) = 0.3678790733 +- 1e-05
title: A delay ten million times shorter than the run; x is nearly exp(-t*(1 + 1e-6))
variables: {x: {initial: 1}}
equations:
  - der(x) = -delay(x, 1 us, 1)
simulation: {stop: 10}
