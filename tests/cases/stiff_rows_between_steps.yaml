# expect: x(7.87) = 0.996834117 +- 3e-6
# expect: x(3.21) = -0.334935417 +- 3e-6
title: A fast lag follows a sine between its long steps too
variables: {x: {initial: 0}}
equations:
  - der(x) = 1e4*(sin(5*t) - x)
simulation: {stop: 10}
