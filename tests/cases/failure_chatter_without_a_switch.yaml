# expect: fails naming v
title: Dry friction written as v/abs(v)
variables: {x: {initial: 0}, v: {initial: 1}}
equations:
 - der(x) = v
 - der(v) = -v/abs(v)
simulation: {stop: 3}
