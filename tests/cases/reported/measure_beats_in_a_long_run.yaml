# expect: measures.pulse.rate = 75 +- 0.001
# expect: measures.pulse.systolic = 120 +- 0.1
# expect: measures.hrv.rmssd < 0.1
title: A pulse is read though the default rows are further apart than its upstroke is long
outputs:
  p: {from: '80 mmHg + 40 mmHg*exp(-((mod(t, 0.8 s) - 0.3 s)/0.08 s)^2/2)', unit: mmHg}
measures:
  pulse: {type: beats, of: p}
  hrv: {type: interval_variability, of: p}
simulation: {stop: 300}
