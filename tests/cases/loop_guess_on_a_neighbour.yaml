# expect: x(1) = -2 +- 1e-09
title: A guess on a variable outside the loop picks the root
variables: {x: {}, y: {guess: -5}}
equations: [x^2 = 3 + t, y = 2*x - 1]
simulation: {stop: 1}
