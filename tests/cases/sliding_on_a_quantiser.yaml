# expect: x(9) = 3 +- 1e-09
# expect: level(9) = 2.25 +- 1e-09
# expect: x(20) = 1 +- 1e-09
# expect: level(20) = 0.5 +- 1e-09
title: A loop around a quantiser slides on the step nearest to its aim
variables: {x: {initial: 0}, level: {}}
equations: [level = floor(x), der(x) = (if t < 10 then 2.25 else 0.5) - level]
simulation: {stop: 20}
