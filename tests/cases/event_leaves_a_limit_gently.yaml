# expect: x(5.5) = 0.04445967443 +- 1e-06
title: A state leaves its limit with zero slope, which is no chatter
variables: {x: {initial: 0}}
equations:
  - der(x) = if x <= -0.25 then max(cos(t), 0) else if x >= 0.5 then min(cos(t), 0) else cos(t)
simulation: {stop: 6, rtol: 1e-9}
