# expect: n(100) = 1 +- 0
# expect: at(100) = 49.999 +- 0.001
title: A parabola, which takes one step, dips below zero for 0.002 s
variables: {x: {}, v: {initial: -100}, n: {initial: 0}, at: {initial: 0}}
equations: [der(v) = 2, x = v^2/4 - 1e-6]
events:
  - {when: x < 0, then: [n = pre(n) + 1, at = t]}
simulation: {stop: 100}
