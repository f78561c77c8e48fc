# expect: y(0) = 1 +- 0
# expect: y(2) = 0.4546487134 +- 1e-09
title: An equality guards a division
variables: {y: {}}
equations:
 - y = if t == 0 then 1 else sin(t)/t
simulation: {stop: 2}
