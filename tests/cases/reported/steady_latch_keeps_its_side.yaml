# expect: x(0) = 1 +- 1e-8
title: A latch falls to the side on which it starts
variables: {x: {initial: 0.5}}
equations: [der(x) = x - x^3]
simulation: {stop: 1, initial: steady}
