# expect: fails naming h
# expect: h(1.5) = 1.25 +- 0.0001
title: The bounces end at t = 3, and the ball must not fall through
variables: {h: {initial: 5}, v: {initial: 0}}
equations: [der(h) = v, der(v) = -10]
events:
  - {when: h < 0, then: [v = -pre(v)/2]}
simulation: {stop: 5}
