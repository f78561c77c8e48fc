# expect: measures.bell = 6 +- 1e-5
# expect: measures.area = 1.7724539e-5 +- 1e-10
# expect: measures.spike = 1 +- 1e-5
# expect: measures.window = 2e-5 +- 1e-10
# expect: measures.tips = 1e-4 +- 1e-9
title: Peaks that no state and no event reveals, on a level baseline
outputs:
  a: {from: 5 + exp(-((t - 3.3137 s)/0.1 ms)^2)}
  b: {from: exp(-((t - 7.7713 s)/0.1 ms)^2)}
  c: {from: 'max(0, 1 - abs(t - 6.1234 s)/0.1 ms)'}
  d: {from: (tanh((t - 2.0031 s)/1 us) - tanh((t - 2.0033 s)/1 us))/2}
  e: {from: 'max(0, sin(2*pi*0.13 Hz*t) - 0.9999)'}
measures:
  bell: {type: maximum, of: a}
  area: {type: mean, of: b}
  spike: {type: maximum, of: c}
  window: {type: mean, of: d}
  tips: {type: maximum, of: e}
simulation: {stop: 10}
