# expect: y(0) = 0.1 +- 1e-09
title: A switch that flips at the steady state but changes nothing
blocks:
  control: {type: integrator, min: -2, max: 2, initial: 0.5, u: 0.1 - y}
variables: {y: {}}
equations: [0.5*der(y) + y = control]
simulation: {stop: 3, initial: steady}
