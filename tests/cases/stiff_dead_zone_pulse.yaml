# expect: x(4.71) = 1.9741 +- 1e-4
title: A fast lag sees a brief pulse through a dead zone
variables: {x: {initial: 0}, y: {initial: 0}}
equations:
  - der(x) = 1e5*(1 + 1000*max(0, sin(3*t) - 0.999) - x)
  - der(y) = x - y
simulation: {stop: 10}
