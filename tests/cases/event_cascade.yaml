# expect: b(2) = 1 +- 0
# expect: seen(2) = 0 +- 0
# expect: at(2) = 1 +- 1e-09
title: One event sets off another at the same instant, and pre is the value before both
variables: {a: {initial: 0}, b: {initial: 0}, seen: {initial: 7}, at: {}}
events:
  - {when: a > 0.5, then: [b = pre(b) + 1, seen = pre(a), at = t]}
  - {when: t >= 1, then: [a = 1]}
simulation: {stop: 2}
