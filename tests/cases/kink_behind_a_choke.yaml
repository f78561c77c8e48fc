# expect: i(0.5) = 0.1951664 +- 1e-05
# expect: i(5) = 0 +- 1e-08
# While it conducts, the current is (sin(t) - cos(t) + exp(-t))/2 + 0.15*exp(-t).
title: A lone valve whose law is continuous shuts off a current without chatter
variables: {i: {initial: 0.15}, v: {}}
equations:
  - der(i) = sin(t) - v
  - i = if v < 0 then 1e-9*v else v
simulation: {stop: 7}
