# expect: h(0.9) = 0 +- 1e-10
# expect: h(1.5) = 1.25 +- 1e-06
# expect: h(5) = 0 +- 1e-10
title: A ball that starts on the floor stays there until it is kicked
variables: {h: {initial: 0}, v: {initial: 0}}
equations: [der(h) = v, der(v) = -10]
events:
  - {when: h < 0, then: [v = -0.5*pre(v)]}
  - {when: t > 1, then: [v = 5]}
simulation: {stop: 5}
