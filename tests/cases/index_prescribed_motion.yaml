# expect: f(1) = -7.274379415 +- 1e-09
title: The force that a given motion takes (index 3, no state left)
variables: {x: {}, v: {}, f: {}}
equations: [der(x) = v, 2*der(v) = f, x = sin(2*t)]
simulation: {stop: 1}
