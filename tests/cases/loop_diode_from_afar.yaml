# expect: i(1) = 0.04924014622 +- 1e-09
title: An exponential law far from its guess; from the Lambert function
variables: {v: {}, i: {}}
equations: [i = 1e-14*(exp(v/0.026) - 1), 50 = v + 1000*i]
simulation: {stop: 1}
