# expect: x(5) = -0.8905578781 +- 0.0001
# expect: y(5) = -0.4548699438 +- 0.0001
title: A pendulum that goes over the top; its angle is twice the Jacobi amplitude am(3.5 t | 4*9.81/49)
variables:
  x: {initial: 0}
  y: {initial: -1}
  vx: {initial: 7}
  vy: {initial: 0}
  pull: {}
equations:
  - der(x) = vx
  - der(y) = vy
  - der(vx) = -pull*x
  - der(vy) = -pull*y - 9.81
  - x^2 + y^2 = 1
simulation: {stop: 5, rtol: 1e-9}
