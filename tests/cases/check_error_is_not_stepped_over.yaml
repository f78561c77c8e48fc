# expect: fails naming overload
title: A requirement that fails for a moment
variables: {x: {initial: 0}}
equations: [der(x) = cos(t)]
checks:
  - {require: x < 0.9999, error: overload}
simulation: {stop: 100}
