# expect: fails naming unstable
title: A stiffening spring with negative damping rings ever faster, and the run ends with that reason
variables: {x: {initial: 1}, v: {initial: 0}}
equations:
  - der(x) = v
  - der(v) = v - 100*x - 100*x^3
simulation: {stop: 100 s}
