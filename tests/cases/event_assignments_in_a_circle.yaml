# expect: fails naming a b
title: Each needs the other first
variables: {a: {}, b: {}}
events:
  - {every: 1, then: [a = b + 1, b = a + 1]}
simulation: {stop: 2}
