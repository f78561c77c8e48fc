# expect: held(0) = 1.163034 +- 1e-4
# The overshoot is exp(-pi/sqrt(3)).
title: A peak detector rests at the overshoot
variables: {x: {}, v: {}, peak: {}}
equations: [der(x) = v, der(v) = 1 - x - v, 'der(peak) = 1e4*max(x - peak, 0)']
outputs: {held: {from: peak}}
simulation: {stop: 1, initial: steady}
