# expect: x(2) = 1.51822248 +- 2e-5
# expect: y(2) = 0.40809119 +- 1e-6
title: A Jacobian that falls by many orders must not freeze its state (x by SciPy's BDF, y in closed form)
variables: {x: {initial: 1}, y: {initial: 1}}
equations:
  - der(x) = 1e12*exp(-60*t)*(1 - x) + cos(t)
  - der(y) = 1e6*(cos(10*t) - y)
simulation: {stop: 2}
