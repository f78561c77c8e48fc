# expect: refused naming line:4 gauge env.pressure
title: An absolute pressure is not to be written as a gauge pressure of the same number
blocks:
  supply: {type: pressure_source, pressure: 30 psia}
simulation: {stop: 1 s}
