# expect: refused naming rows columns line:4
title: A table with a short row is refused
blocks:
  bad: {type: lookup_2d, rows: [0, 1], columns: [0, 1], values: [[1, 2], [3]], in1: t, in2: t}
simulation: {stop: 1 s}
