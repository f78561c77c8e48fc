# expect: p(0) = 2 +- 1e-09
# expect: p(5) = 3 +- 1e-05
title: Storage given as a law of the pressure, with the start value on the mass
variables: {m: {initial: 4}, p: {guess: 1}}
equations: [der(m) = 1, m = p^2]
simulation: {stop: 5}
