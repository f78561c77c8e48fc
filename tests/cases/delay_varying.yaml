# expect: y(3) = 1.5 +- 1e-06
# expect: x(3) = 1 +- 1e-06
title: A delay that grows; the edge at 1 arrives when t - t/2 = 1
variables: {y: {}, x: {initial: 0}}
equations:
  - y = delay(t, t/2, 0)
  - der(x) = delay(if t >= 1 then 1 else 0, t/2, 0)
simulation: {stop: 3}
