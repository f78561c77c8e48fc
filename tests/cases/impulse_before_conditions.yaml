# expect: a(2) = 0.5 +- 1e-09
# expect: tripped(2) = 0 +- 0
title: A condition sees the values after an impulse, not those in the middle of it
variables: {a: {}, b: {initial: 0}, tripped: {initial: 0}}
equations: [der(a) = der(b), a + b = if t < 1 then 0 else 1]
events: [{when: a > 0.6 or b > 0.6, then: [tripped = 1]}]
simulation: {stop: 2}
