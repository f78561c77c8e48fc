# expect: x(0.5) = 0.5 +- 1e-06
# expect: x(3) = 0 +- 1e-12
title: A state that both sides drive back to zero stays there
variables: {x: {initial: 1}}
equations: [der(x) = -sign(x) + 0.1*(if t > 0.5 then 1 else 0)]
simulation: {stop: 3}
