# expect: fails naming impulse
title: A position cannot jump where its acceleration drives a state
variables: {x: {}, v: {}, y: {initial: 0}}
equations: [der(x) = v, der(y) = der(v) - y, x = if t < 1 then 0 else 1]
simulation: {stop: 2}
