# expect: fails naming growth
# expect: growth(0.5) = 2 +- 0.0001
title: The solution 1/(1 - t) ends at t = 1
variables: {calm: {initial: 1}, growth: {initial: 1}}
equations: [der(calm) = -calm, der(growth) = growth^2]
simulation: {stop: 2}
