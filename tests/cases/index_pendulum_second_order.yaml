# expect: x(3) = -0.1766517899 +- 0.0001
# expect: y(3) = -0.9842734097 +- 0.0001
title: Released from the horizontal, written with second derivatives; from Jacobi's sn
variables: {x: {initial: 1}, y: {initial: 0}, pull: {}}
equations:
  - der(der(x)) = -pull*x
  - der(der(y)) = -pull*y - 9.81
  - x^2 + y^2 = 1
simulation: {stop: 3, rtol: 1e-9}
