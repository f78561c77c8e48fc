# expect: fails naming h
title: Nothing holds the ball once it has stopped
variables: {h: {initial: 1}, v: {initial: 0}}
equations:
 - der(h) = v
 - der(v) = -9.81
events:
 - {when: h <= 0, then: [v = 0, h = 0]}
simulation: {stop: 20}
