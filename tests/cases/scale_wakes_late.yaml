# expect: q(3) = 2.010127313e-14 +- 1e-19
title: A tiny state that only another sets moving, smoothly
variables: {x: {initial: 0}, q: {initial: 0}, v: {initial: 0}}
equations:
  - der(x) = 1
  - der(q) = v
  - der(v) = 2500*(1e-14*max(x - 1, 0) - q)
simulation: {stop: 3, rtol: 1e-8}
