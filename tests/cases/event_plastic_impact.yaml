# expect: h(0.4) = 0.2152 +- 1e-06
# expect: h(0.46) = 0 +- 1e-10
# expect: h(20) = 0 +- 1e-10
title: A ball that does not bounce stays on the floor
variables: {h: {initial: 1}, v: {initial: 0}}
equations:
 - der(h) = v
 - der(v) = -9.81
events:
 - {when: h <= 0, then: [v = 0, h = 0]}
simulation: {stop: 20}
