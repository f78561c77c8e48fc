# expect: fails naming u impulse
title: An impulse is refused, not dropped
variables: {y: {initial: 0}, u: {}}
equations: [der(y) + y = der(u), u = if t < 1 then 0 else 1]
simulation: {stop: 2}
