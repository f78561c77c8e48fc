# expect: friction(0.5) = 0.25 +- 1e-09
# expect: friction(1) = 1 +- 0
# expect: x(2) = 0.5 +- 1e-06
# expect: friction(3.5) = 0 +- 1e-09
# expect: x(3.5) = 1 +- 1e-06
# expect: x(5) = 0 +- 1e-06
title: A block that sticks feels the force that holds it, and slips both ways
variables: {x: {initial: 0}, v: {initial: 0}, friction: {}}
equations:
  - der(x) = v
  - der(v) = (if t < 1 then 0.25 else if t < 2 then 2 else if t < 4 then 0 else -3) - friction
  - friction = sign(v)
simulation: {stop: 5}
