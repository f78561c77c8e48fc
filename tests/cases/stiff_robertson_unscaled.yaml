# expect: a(40) = 0.7158270687 +- 1e-05
# expect: b(40) = 9.185534764e-06 +- 1e-10
title: Robertson kinetics with no nominal sizes; the values are from SciPy's Radau
variables: {a: {initial: 1}, b: {initial: 0}, c: {initial: 0}}
equations:
  - der(a) = 1e4*b*c - 0.04*a
  - der(b) = 0.04*a - 1e4*b*c - 3e7*b^2
  - der(c) = 3e7*b^2
simulation: {stop: 4e10}
