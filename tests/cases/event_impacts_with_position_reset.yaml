# expect: h(20) = 0 +- 1e-10
# expect: v(20) = 0 +- 1e-10
title: The ball is put back on a floor that counts as reached
variables: {h: {initial: 1}, v: {initial: 0}}
equations:
 - der(h) = v
 - der(v) = -9.81
events:
 - {when: h <= 0, then: [v = -0.8*pre(v), h = 0]}
simulation: {stop: 20}
