# expect: h(1.5) = 1.25 +- 0.0001
# expect: h(3.001) = 0 +- 1e-10
# expect: h(5) = 0 +- 1e-10
# expect: v(5) = 0 +- 1e-10
title: The bounces end at t = 3, and the ball then lies on the floor
variables: {h: {initial: 5}, v: {initial: 0}}
equations: [der(h) = v, der(v) = -10]
events:
  - {when: h < 0, then: [v = -pre(v)/2]}
simulation: {stop: 5}
