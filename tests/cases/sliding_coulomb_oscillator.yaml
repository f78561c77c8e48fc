# expect: x(3.141592653589793) = -0.7 +- 2e-05
# expect: x(20) = -0.1 +- 5e-05
# expect: v(20) = 0 +- 1e-12
title: A spring with dry friction loses 0.3 in each swing, and stops within the dead band
variables: {x: {initial: 1}, v: {initial: 0}}
equations: [der(x) = v, der(v) = -x - 0.15*sign(v)]
simulation: {stop: 20}
