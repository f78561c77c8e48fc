# expect: h(1.9) = 5.05 +- 1e-05
# expect: h(30) = 1 +- 1e-10
title: The same where the limit is not zero, and the position is reset too
variables: {h: {initial: 6}, v: {initial: 0}}
equations: [der(h) = v, der(v) = -10]
events:
  - {when: h <= 1, then: [v = -0.9*pre(v), h = 1]}
simulation: {stop: 30}
