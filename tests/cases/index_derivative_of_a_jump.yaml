# expect: y(0.9) = 0 +- 0
# expect: y(2) = 0.3678794 +- 1e-05
title: The derivative of a step is an impulse, which moves the state by its height
variables: {y: {initial: 0}, u: {}}
equations: [der(y) + y = der(u), u = if t < 1 then 0 else 1]
simulation: {stop: 2}
