# command: steady
# expect: measures.speed = 0 +- 1e-9
# expect: measures.friction = 0.3 +- 1e-7
title: Dry friction holds a smaller force
variables: {v: {initial: 1}}
equations: [der(v) = 0.3 - friction]
outputs: {speed: {from: v}, friction: {from: sign(v)}}
