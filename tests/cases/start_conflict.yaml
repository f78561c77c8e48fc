# expect: refused naming a b
title: Two joined storages cannot start apart
variables: {a: {initial: 1}, b: {initial: 2}, q: {}}
equations: [der(a) = -q, der(b) = q, a = b]
simulation: {stop: 1}
