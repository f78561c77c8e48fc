# expect: a(0) = 1 +- 1e-09
# expect: a(4) = 1.25 +- 1e-06
# expect: b(4) = 2.25 +- 1e-06
title: An ideal switch that starts closed shares the start values
variables: {a: {initial: 4}, b: {initial: 0}, i: {}}
equations: [der(a) = -i, 3*der(b) = i + 1, 0 = if t < 1 then a - b else i]
simulation: {stop: 4}
