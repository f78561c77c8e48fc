# expect: fails naming x chatters
title: A switch that would fire an event without end is named
variables: {x: {initial: 1}, count: {initial: 0}}
equations: [der(x) = if x > 0 then -1 else 1]
events: [{when: x > 0, then: [count = pre(count) + 1]}]
simulation: {stop: 3}
