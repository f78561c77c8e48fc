# expect: u(1) = 1 +- 1e-09
# expect: heat(2) = 12 +- 1e-05
# The heater is on for 1/3 s, and then for a quarter of the time.
title: What depends on a sliding switch is the mean over both its sides
variables: {x: {initial: 0}, u: {}, heat: {initial: 0}}
equations: [u = if x < 1 then 4 else 0, der(x) = u - 1, der(heat) = u^2]
simulation: {stop: 2}
