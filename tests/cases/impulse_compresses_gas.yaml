# expect: p(2) = 6.9644045 +- 2e-05
title: A sudden stroke compresses a gas along its adiabat
variables: {p: {initial: 1}, volume: {}}
equations: [volume*der(p) + 1.4*p*der(volume) = 0, volume = if t < 1 then 1 else 0.25]
simulation: {stop: 2}
