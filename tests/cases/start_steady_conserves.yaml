# expect: a(0) = 1 +- 1e-08
# expect: b(0) = 1 +- 1e-08
title: A closed system settles to what it holds
variables: {a: {initial: 4}, b: {initial: 0}}
equations: [der(a) = b - a, 3*der(b) = a - b]
simulation: {stop: 1, initial: steady}
