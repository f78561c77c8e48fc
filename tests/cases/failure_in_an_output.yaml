# expect: fails naming log line:5
title: No state depends on the value that is lost
variables: {y: {}}
equations:
  - y = log(1 - t)
simulation: {stop: 2}
