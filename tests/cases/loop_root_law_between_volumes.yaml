# expect: a(0.5) = 1.417893219 +- 1e-05
# expect: a(10) = 1 +- 1e-05
title: Two tanks level out in finite time through a root law
variables: {a: {initial: 2}, b: {initial: 0}, q: {}}
equations: [der(a) = -q, der(b) = q, q*abs(q) = a - b]
simulation: {stop: 10}
