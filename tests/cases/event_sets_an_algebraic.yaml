# expect: refused naming y
title: An event cannot set what an equation determines
variables: {y: {}}
equations: [y = sin(t)]
events:
  - {every: 1, then: [y = 0]}
simulation: {stop: 2}
