# expect: radius(10) = 1 +- 0.0002
# expect: radius(20) = 1 +- 0.0005
title: The bounces on a curved wall die away, and the ball then swings along it
variables: {x: {initial: 0.1}, y: {initial: 0.5}, u: {initial: 1}, v: {initial: 0}}
equations:
 - der(x) = u
 - der(y) = v
 - der(u) = 0
 - der(v) = -9.81
events:
 - {when: x^2+y^2 > 1, then: [u = pre(u) - 1.5*x*(x*pre(u)+y*pre(v)), v = pre(v) - 1.5*y*(x*pre(u)+y*pre(v))]}
outputs: {radius: {from: sqrt(x^2 + y^2)}}
simulation: {stop: 20}
