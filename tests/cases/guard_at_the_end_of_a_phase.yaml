# expect: y(2) = -0.25 +- 1e-05
title: A comparison of the time guards a logarithm up to its last instant
variables: {y: {initial: 0}}
equations: ['der(y) = if t < 1 then (1 - t)*log(1 - t) else 0']
simulation: {stop: 2}
