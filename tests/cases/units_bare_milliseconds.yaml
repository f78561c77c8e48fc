# expect: refused naming ms
title: Five what?
parameters: {tau: {value: 5, unit: ms}, p: {value: 3, unit: min}}
outputs: {o: {from: tau}, o2: {from: p}}
simulation: {stop: 1}
