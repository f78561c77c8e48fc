# expect: refused naming Pa
title: A wire's unit reaches equations that name no input
types:
  lag:
    inputs: {u: {}}
    variables: {x: {}, high: {}, low: {initial: 0}}
    outputs: {y: {from: low}}
    equations: [x = u, high = x - low, der(low) = high/1 s]
blocks: {lag: {type: lag, u: 1 kPa}}
outputs: {y: {from: lag, unit: m}}
simulation: {stop: 1 s}
