# expect: x(1) = 1e-10 +- 1e-15
title: Stiff and nonlinear from a start at which every slope is zero; x = tanh(1e10 t)/1e10
variables: {x: {initial: 0}}
equations: [der(x) = 1 - 1e20*x^2]
simulation: {stop: 1}
