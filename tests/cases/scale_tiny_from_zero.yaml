# expect: q(1) = -9.334659821e-17 +- 1e-20
# expect: p(1) = 6.321205588e+11 +- 1e+07
title: A state that starts at zero and never exceeds 1e-15, beside one of 1e12
variables: {q: {initial: 0}, p: {initial: 0}}
equations: [der(q) = 100*(1e-15*sin(300*t) - q), der(p) = 1e12 - p]
simulation: {stop: 1}
