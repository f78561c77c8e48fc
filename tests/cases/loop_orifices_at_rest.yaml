# expect: q(1) = 0.3744932097 +- 1e-07
# expect: q(4) = -0.3551531349 +- 1e-07
# expect: volume(6.283185307) = 0 +- 0.0001
title: Three square-law flows that start at rest and reverse; in series they add up
variables: {q: {}, p1: {}, p2: {}, volume: {initial: 0}}
equations:
  - sin(t) - p1 = q*abs(q)
  - p1 - p2 = 2*q*abs(q)
  - p2 = 3*q*abs(q)
  - der(volume) = q
simulation: {stop: 7}
