# expect: refused naming noevent
title: A condition under noevent could never fire
variables: {y: {initial: 0}}
equations: [der(y) = 1]
events: [{when: noevent(y > 0.5), then: [y = 0]}]
simulation: {stop: 1}
