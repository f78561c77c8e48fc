# expect: n(100) = 1 +- 0
title: A condition that is level almost everywhere
variables: {n: {initial: 0}, x: {initial: 0}}
equations:
 - der(x) = 1
events:
 - {when: exp(-(x-37)^2*100) > 0.5, then: [n = pre(n) + 1]}
simulation: {stop: 100}
