# expect: y(3.5) = 4.5 +- 1e-06
# expect: w(3.5) = -8 +- 1e-06
title: The integral of floor(x) where x = t, up and down
variables: {x: {initial: 0}, y: {initial: 0}, w: {initial: 0}}
equations: [der(x) = 1, der(y) = floor(x), der(w) = floor(-x)]
simulation: {stop: 3.5}
