# expect: measures.hrv.rmssd = 40 +- 1.5
# expect: measures.hrv.mean = 850 +- 0.5
title: Intervals that alternate by 40 ms are still read under a breathing baseline
variables: {s: {unit: s}}
equations: ['s = if mod(t, 1.7 s) < 0.83 s then mod(t, 1.7 s) else mod(t, 1.7 s) - 0.83 s']
outputs:
  y:
    from: exp(-((s - 0.25 s)/0.07 s)^2/2) + 0.35*exp(-((s - 0.5 s)/0.1 s)^2/2) + 0.5*sin(2*pi*0.2 Hz*t)
measures: {hrv: {type: interval_variability, of: y}}
simulation: {stop: 120, interval: 10 ms}
