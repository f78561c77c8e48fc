# expect: h(3.9) = 0 +- 1e-10
# expect: h(5) = 1.6666667 +- 1e-05
title: A ball at rest leaves the floor when the force on it changes sign
variables: {h: {initial: 1}, v: {initial: 0}}
equations: [der(h) = v, 'der(v) = -10 + max(10*(t - 3), 0)']
events: [{when: h < 0, then: [v = -0.5*pre(v)]}]
simulation: {stop: 5}
