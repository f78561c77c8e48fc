# expect: fails naming u impulse
title: An impulse that is squared has no finite effect, and is refused
variables: {heat: {initial: 0}, u: {}}
equations: [der(heat) = der(u)^2, u = if t < 1 then 0 else 1]
simulation: {stop: 2}
