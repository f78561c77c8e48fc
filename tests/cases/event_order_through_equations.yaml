# expect: late(2) = 2 +- 1e-09
title: A sample sees what another assigns at the same tick, through an equation and a loop
variables: {early: {}, z: {}, late: {}}
equations: [z^3 + z = 5*early]
events:
  - {every: 1, then: [late = z]}
  - {every: 0.5, then: [early = t]}
simulation: {stop: 2}
