# expect: y(2) = 0.6666666667 +- 1e-05
title: The branch has no value beyond its crossing; y = 2/3
variables: {x: {initial: 1}, y: {initial: 0}}
equations: [der(x) = -1, der(y) = if x > 0 then sqrt(x) else 0]
simulation: {stop: 2}
