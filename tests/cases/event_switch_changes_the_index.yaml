# expect: fails naming s
title: An ideal diode ties a state to its source, which is refused promptly
variables: {v: {initial: 0}, s: {}, i: {}}
equations:
 - der(v) = i - v
 - sin(t) - v = if s < 0 then s else 0
 - i = if s < 0 then 0 else s
simulation: {stop: 8}
