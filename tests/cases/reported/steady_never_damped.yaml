# expect: warns naming approximate
title: A lossless nonlinear circuit never comes to the rest that keeps its charge
variables: {a: {initial: 2}, b: {initial: 0}, i: {}}
equations: [(1 + 3*a^2)*der(a) = -i, 8*der(b) = i, der(i) = a - b]
simulation: {stop: 1, initial: steady}
