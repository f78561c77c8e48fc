# expect: fails naming y
title: The integral diverges at t = 1
variables: {y: {initial: 0}}
equations:
 - der(y) = 1/(t-1)
simulation: {stop: 2}
