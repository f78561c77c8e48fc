# expect: y(7.3011) = 0.9822872507 +- 1e-05
title: The history resolves a signal that no state follows
variables: {y: {}}
equations:
  - y = delay(sin(2*pi*200*t), 2.5, 0)
simulation: {stop: 10}
