# expect: refused naming signs line:4
title: A sign that is neither + nor - is refused
blocks:
  bad: {type: sum, signs: [1, 2]}
simulation: {stop: 1 s}
