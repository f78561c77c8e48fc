# expect: refused-or-fails naming y
title: A loop whose gain is exactly one has no solution
variables: {y: {}, e: {}}
equations: [e = 0.1*y + t, y = 10*e]
simulation: {stop: 1}
