# expect: n(100) = 0.9538398845 +- 0.001
title: A sine gets through for a seventh of each period
blocks: {s: {type: sine, frequency: 1 Hz}, d: {type: dead_zone, min: -2, max: 0.9}, c: {type: integrator}}
connections: [s -> d -> c.u]
outputs: {n: {from: c}}
simulation: {stop: 100}
