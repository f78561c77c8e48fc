# expect: v(0.1) = 4 +- 1e-06
# expect: duty(0.1) = 0.16666667 +- 1e-06
# The load takes 1 mA, and the closed switch gives 6 mA.
title: A comparator holds a node of a resistor network at its threshold
blocks:
  earth: {type: ground}
  supply: {type: voltage_source, voltage: 10 V}
  relay: {type: expression, value: if lower.v < 2 V then 1 else 0}
  pass: {type: electrical_switch, closed: 500 ohm, open: 1 Tohm}
  series: {type: resistor, resistance: 500 ohm}
  store: {type: capacitor, capacitance: 10 uF}
  upper: {type: resistor, resistance: 2 kohm}
  lower: {type: resistor, resistance: 2 kohm}
connections:
  - relay -> pass
  - earth -- supply -- pass -- series -- store -- earth
  - store.a -- upper -- lower -- earth
outputs: {v: {from: store.v}, duty: {from: relay}}
simulation: {stop: 0.1 s}
