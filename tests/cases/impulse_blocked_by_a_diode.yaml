# expect: v(1.5) = 3 +- 1e-09
# expect: v(2.5) = 1.8195920 +- 1e-05
# expect: v(4) = 1 +- 1e-09
title: An ideal diode passes a step up, and blocks a step down
variables: {v: {initial: 0}, s: {guess: -1}, i: {}, u: {}}
equations:
  - u = if t < 1 then -1 else if t < 2 then 3 else 1
  - der(v) = i - v
  - u - v = if s < 0 then s else 0
  - i = if s < 0 then 0 else s
simulation: {stop: 4}
