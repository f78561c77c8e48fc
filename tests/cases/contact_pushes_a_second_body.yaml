# expect: u(8) = 2 +- 1e-06
# expect: v(8) = 2 +- 1e-06
# expect: x(8) = 8.375 +- 1e-05
# The masses are 1 and 3, so their centre moves as 0.375 + t^2/8.
title: Two bodies that collide ever more gently move on as one
variables: {x: {initial: 0}, u: {initial: 0}, y: {initial: 0.5}, v: {initial: 0}}
equations: [der(x) = u, der(u) = 1, der(y) = v, der(v) = 0]
events:
  - {when: x > y, then: [u = pre(u) - 1.125*(pre(u) - pre(v)), v = pre(v) + 0.375*(pre(u) - pre(v))]}
simulation: {stop: 8}
