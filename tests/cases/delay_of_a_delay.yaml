# expect: y(3) = 1.737393716 +- 1e-06
title: Three delays in a row, behind an integrator
variables: {x: {initial: 0}, a: {}, b: {}, y: {}}
equations:
  - der(x) = sin(t)
  - a = delay(x, 0.3)
  - b = delay(a, 0.2)
  - y = delay(b, 0.1)
simulation: {stop: 3, rtol: 1e-8}
