# expect: x(0) = 2 +- 1e-09
# expect: x(10) = 2 +- 1e-08
# expect: v(10) = 0 +- 1e-06
title: The stable rest of a stiff nonlinear pair, with nothing but rounding left to move it
variables: {x: {}, v: {}}
equations: [der(x) = v, der(v) = 1e6*(10.3 - 0.3 - x^3 - x) - 10*v]
simulation: {stop: 10, initial: steady}
