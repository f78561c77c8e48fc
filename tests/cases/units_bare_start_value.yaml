# expect: refused naming bare
title: Five what?
variables: {x: {unit: ms, initial: 5}, y: {unit: percent, initial: 97}}
equations: [der(x) = 0, der(y) = 0]
simulation: {stop: 1}
