# expect: e(5) = 9.81 +- 0.001
title: A reset that keeps to the constraint; the energy stays
variables: {x: {initial: 1}, y: {initial: 0}, vx: {}, vy: {initial: 0}, f: {}}
outputs: {e: {}}
equations: [der(x) = vx, der(y) = vy, der(vx) = -f*x, der(vy) = -f*y - 9.81, x^2+y^2 = 1, e = (vx^2+vy^2)/2+9.81*(y+1)]
events: [{when: x < 0.7, then: [vx = -pre(vx), vy = -pre(vy)]}]
simulation: {stop: 5}
