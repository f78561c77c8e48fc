# expect: warns naming over misrepresent interval
title: The overshoot falls between two rows at a stated interval
blocks:
  line: {type: second_order, frequency: 20 Hz, damping: 0.2, u: 1}
outputs: {y: {from: line}}
measures: {over: {type: overshoot, of: y}}
simulation: {stop: 20, interval: 20 ms}
