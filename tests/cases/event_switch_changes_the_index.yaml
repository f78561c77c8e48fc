# expect: v(2) = 0.9092974 +- 1e-06
# expect: i(2) = 0.4931506 +- 1e-06
# expect: v(5) = 0.0502684 +- 1e-05
# expect: v(8) = 0.9893582 +- 1e-06
# The current sin(t) + cos(t) ends at t = 3 pi/4, and the voltage then decays.
title: An ideal diode ties a state to its source while it conducts
variables: {v: {initial: 0}, s: {}, i: {}}
equations:
 - der(v) = i - v
 - sin(t) - v = if s < 0 then s else 0
 - i = if s < 0 then 0 else s
simulation: {stop: 8}
