# expect: angle(10) = 200 +- 1e-06
title: The root is followed round many turns
variables: {angle: {guess: 0}}
equations: [sin(angle - 20*t) = 0]
simulation: {stop: 10}
