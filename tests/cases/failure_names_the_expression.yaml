# expect: fails naming sqrt level line:7
title: The root of a negative level
variables: {level: {initial: 1}, flow: {}, total: {initial: 0}}
equations:
  - der(level) = -1
  - der(total) = flow
  - flow = sqrt(level)
simulation: {stop: 2}
