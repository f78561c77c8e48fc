# expect: x(100) = 0 +- 1e-10
title: A state that is nothing but rounding does not hold the step down
variables: {x: {initial: 0}}
equations: [der(x) = sin(t)^2 + cos(t)^2 - 1]
simulation: {stop: 100}
