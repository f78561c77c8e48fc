# expect: x(1000010) = 5 +- 1e-06
# expect: n(1000010) = 101 +- 0
title: Edges and ticks far from time zero
variables: {x: {initial: 0}, n: {initial: 0}}
equations: [der(x) = if t > 1000005 then 1 else 0]
events:
  - {every: 0.1, then: [n = pre(n) + 1]}
simulation: {start: 1e6, stop: 1000010}
