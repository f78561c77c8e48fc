# expect: refused naming radians
title: Hz is not rad/s
parameters: {w: 6.28 rad/s, f: 1 Hz, r: 60 rpm}
outputs: {o: {}, p: {unit: rad/s}, q: {unit: Hz}, z: {unit: rad}, e: {unit: bpm}}
equations: [o = sin(f*t), p = f, q = w, der(z) = r, e = 1/(0.5 s)]
simulation: {stop: 1}
