# expect: x(2) = -0.5 +- 1e-06
# expect: x(3) = -0.1666666667 +- 1e-06
# expect: x(4) = 0.2083333333 +- 1e-06
title: x' = -x(t - 1), whose solution is a polynomial on each second
variables: {x: {initial: 1}}
equations:
  - der(x) = -delay(x, 1, 1)
simulation: {stop: 4}
