# expect: h(1.9) = 0 +- 1e-10
# expect: h(3) = -5 +- 1e-05
title: A ball that rolls off a table falls
variables: {x: {initial: 0}, h: {initial: 0.2}, v: {initial: 0}}
equations: [der(x) = 1, der(h) = v, der(v) = -10]
events: [{when: h < 0 and v < 0 and x < 2, then: [v = -0.5*pre(v)]}]
simulation: {stop: 3}
