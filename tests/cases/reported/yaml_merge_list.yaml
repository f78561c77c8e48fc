# expect: y(0.25) = 13 +- 1e-6
title: A map's own keys win over merged ones, and earlier merges over later ones
blocks:
  a: &slow {type: sine, amplitude: 1, frequency: 1 Hz}
  b: &raised {type: sine, amplitude: 2, frequency: 2 Hz, bias: 10}
  c: {amplitude: 3, <<: [*slow, *raised]}
outputs: {y: {from: c}}
simulation: {stop: 1 s}
