# expect: a(0) = 1 +- 1e-7
# The charge a + a^3 + 8 b stays 10.
title: Charge is kept between a nonlinear capacitor and a linear one
variables: {a: {initial: 2}, b: {initial: 0}}
equations: [(1 + 3*a^2)*der(a) = b - a, 8*der(b) = a - b]
simulation: {stop: 1, initial: steady}
