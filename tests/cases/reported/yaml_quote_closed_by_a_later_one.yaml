# expect: refused naming line:6 closed
title: An apostrophe further on must not close a quote that was left open
variables: {x: {initial: 0}}
equations: [der(x) = 1]
simulation: {stop: 1 s}
description: 'A tank that is emptied when full
events:
  - {when: x > 0.6, then: [x = 0]}
source: the makers'
