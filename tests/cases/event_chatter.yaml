# expect: fails naming x
# expect: x(0.5) = 0.5 +- 1e-06
title: A sliding mode is named, not ground through
variables: {x: {initial: 1}}
equations: [der(x) = -sign(x) + 0.1*(if t > 0.5 then 1 else 0)]
simulation: {stop: 3}
