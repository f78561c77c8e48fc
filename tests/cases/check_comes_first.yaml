# expect: refused naming three
title: A block's own check words the fault
types:
  picky:
    parameters: {a: {}}
    outputs: {y: {}}
    equations: [y = a(3)]
    checks: [{require: size(a) == 3, error: it needs three items}]
blocks: {p: {type: picky, a: [1, 2]}}
outputs: {y: {from: p}}
simulation: {stop: 1 s}
