# expect: a(1) = 0 +- 0
# expect: b(1) = 1 +- 0
# expect: c(1) = 1 +- 0
title: A condition that holds at the start does not fire, and one that comes true just after does
variables: {a: {initial: 0}, b: {initial: 0}, c: {initial: 0}, x: {initial: 0}}
equations: [der(x) = 1]
events:
  - {when: t >= 0, then: [a = pre(a) + 1]}
  - {when: t > 0, then: [b = pre(b) + 1]}
  - {when: x > 0, then: [c = pre(c) + 1]}
simulation: {stop: 1}
