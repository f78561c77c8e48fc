# expect: warns naming hum misrepresent interval
# expect: measures.hum = 0 +- 1e-9
title: Rows at a stated interval fall in step with the wave
blocks:
  mains: {type: sine, frequency: 50 Hz, amplitude: 1 V}
outputs: {v: {from: mains}}
measures: {hum: {type: rms, of: v}}
simulation: {stop: 10, interval: 10 ms}
