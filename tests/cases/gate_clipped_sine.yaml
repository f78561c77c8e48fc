# expect: x(100) = 0 +- 0.001
title: A clipped sine has no mean
variables: {x: {initial: 0}}
equations: ["der(x) = clamp(10*sin(2*pi*t), -1, 1)"]
simulation: {stop: 100}
