# expect: x(10) = 0.2 +- 2e-5
title: A narrow peak of a table whose argument is a state
parameters: {xs: [0, 3.3, 3.31, 3.32, 100], ys: [0, 0, 100, 0, 0]}
variables: {x: {initial: 0}, z: {initial: 0}}
equations:
  - der(z) = 5
  - der(x) = lookup(xs, ys, z)
simulation: {stop: 10}
