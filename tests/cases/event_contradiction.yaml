# expect: fails naming y
title: No setting of the switch is consistent
variables: {y: {}}
equations: [y = if y > 0 then -1 else 1]
simulation: {stop: 1}
