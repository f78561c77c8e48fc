# expect: y(1) = 2 +- 0
# expect: z(1) = 5 +- 0
title: A number is a list of one
parameters: {a: 2, B: [0, 5]}
variables: {y: {}, z: {}}
equations:
  - y = sum(a(i) for i in 1..size(a))
  - z = B(2, 1)
simulation: {stop: 1}
