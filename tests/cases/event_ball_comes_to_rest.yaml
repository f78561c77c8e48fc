# expect: h(5) = 0 +- 1e-06
title: A rest mode ends the bounces
variables: {h: {initial: 5}, v: {initial: 0}, flying: {initial: 1}}
equations: [der(h) = v, der(v) = -10*flying]
events:
  - when: h < 0
    then: [flying = if pre(v) < -0.01 then 1 else 0, v = -flying*pre(v)/2]
simulation: {stop: 5}
