# expect: x(1) = 0.4207355 +- 1e-05
# expect: x(3) = 1.4546487 +- 1e-05
# expect: x(8) = 3.4946791 +- 2e-05
title: A relay follows a moving set point, and lets go when that jumps
variables: {x: {initial: 0}, aim: {}}
equations: [aim = 0.5*sin(t) + (if t < 2 then 0 else 3), der(x) = sign(aim - x)]
simulation: {stop: 8}
