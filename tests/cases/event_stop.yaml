# expect: x(0.5) = 0.6065306597 +- 1e-05
title: The run stops when x = 1/2
variables: {x: {initial: 1}, bad: {}}
equations: [der(x) = -x, bad = sqrt(x - 0.4)]
events:
  - {when: x < 0.5, then: [stop]}
simulation: {stop: 10}
