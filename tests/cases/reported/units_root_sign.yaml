# expect: e(1) = 5 +- 1e-9
title: The noise of an amplifier, with its densities typeset
parameters:
  voltage: {value: 3 nV/√Hz, unit: nV/sqrt(Hz)}
  current: 2 pA/√Hz
outputs: {e: {from: sqrt(voltage^2 + (current*2 kohm)^2), unit: nV/√Hz}}
simulation: {stop: 1 s}
