# expect: fails naming level
title: A tank that only fills
variables: {level: {}}
equations: [der(level) = 1]
simulation: {stop: 1, initial: steady}
