# expect: x(0) = 4 +- 1e-09
# expect: x(1) = 2.426122639 +- 1e-05
title: The start value of a flow fixes the state behind it
variables: {x: {}, q: {initial: 2}}
equations: [der(x) = -q, x = 2*q]
simulation: {stop: 1}
