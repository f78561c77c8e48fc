# expect: q(12) = 4 +- 0.0001
title: A half-wave rectifier whose diode is an ideal switch; the charge is 2 a period
variables: {s: {}, v: {}, i: {}, q: {initial: 0}}
equations:
  - v = if s < 0 then s else 0
  - i = if s < 0 then 0 else s
  - sin(t) = v + i
  - der(q) = i
simulation: {stop: 12}
