# expect: refused naming units line:4
title: A converter for volts that is given a pressure is refused
blocks:
  bad: {type: adc, bits: 8, max: 5 V, period: 1, u: 1 kPa}
simulation: {stop: 1 s}
