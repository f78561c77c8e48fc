# expect: warns naming drive misrepresent interval
title: Rows at a stated interval make each pulse a third wider
blocks:
  lamp: {type: pulse_train, period: 1 ms, width: 0.15 ms, high: 20 mA}
outputs: {i: {from: lamp, unit: mA}}
measures: {drive: {type: mean, of: i}}
simulation: {stop: 0.1, interval: 0.1 ms}
