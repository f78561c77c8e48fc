# expect: load(0.5) = 2 +- 1e-06
# expect: sledge(2) = 0.5 +- 1e-06
# expect: load(2) = 0.5 +- 1e-06
# expect: load(5) = 0 +- 1e-09
# expect: sledge(5) = 0 +- 1e-09
title: A load sticks to a sledge, and the two then stop together
variables: {load: {initial: 3}, sledge: {initial: 0}}
equations:
  - der(load) = -2*sign(load - sledge)
  - der(sledge) = -2*sign(sledge - load) - sign(sledge)
simulation: {stop: 5}
