# expect: refused naming rise line:4
title: A table whose times do not rise is refused
blocks:
  bad: {type: table, times: [0, 2, 1], values: [1, 2, 3]}
simulation: {stop: 1 s}
