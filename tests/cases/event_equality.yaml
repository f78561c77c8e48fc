# expect: refused naming line:5
title: An equality would never fire
variables: {n: {}}
events:
  - {when: t == 1, then: [n = 1]}
simulation: {stop: 2}
