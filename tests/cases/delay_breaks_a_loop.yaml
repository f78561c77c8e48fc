# expect: y(0.5) = 1 +- 1e-09
# expect: y(2.5) = 1.75 +- 1e-09
# expect: y(3) = 1.875 +- 1e-09
title: An echo in which y is 1, then 1.5, then 1.75
variables: {y: {}}
equations:
  - y = 1 + delay(y, 1, 0)/2
simulation: {stop: 4}
