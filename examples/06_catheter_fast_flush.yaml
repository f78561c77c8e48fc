# Try:  sensim run examples/06_catheter_fast_flush.yaml --plot flush.svg
#       sensim run examples/06_catheter_fast_flush.yaml --set bubble=20uL --plot flush.svg
title: The fast-flush test of an arterial line
description: >
  Opening the flush valve lifts the transducer towards the pressure of the bag. When the valve snaps shut, the column
  of liquid rings against the compliance of the transducer, which shows the line's natural frequency and damping.
  A bubble lowers the one and raises the other. All values are assumed.

parameters:
  bubble: {value: 0 uL, description: air at the transducer}
  # A bubble yields by its volume over its absolute pressure, taken here at 100 mmHg.
  compliance: 0.015 mm^3/mmHg + bubble/(env.pressure + 100 mmHg)

blocks:
  pulse:  {type: pulse_wave}
  artery: {type: hydraulic_pressure_source}
  line:   {type: catheter, diameter: 0.9 mm, length: 1.2 m, compliance: compliance, initial: 80 mmHg}
  valve:  {type: hydraulic_valve, resistance: 100 mmHg*s/mL, leakage: 0}
  bag:    {type: hydraulic_pressure_source, pressure: 300 mmHg}
  thumb:  {type: table, times: [0 s, 1 s, 1.5 s], values: [0, 1, 0], kind: hold}

connections:
  - pulse -> artery
  - artery -- line -- valve -- bag   # liquid flows either way: the physics decides
  - thumb -> valve

outputs:
  arterial: {from: pulse, unit: mmHg}
  reading: {from: line, unit: mmHg}

simulation: {stop: 4 s, interval: 1 ms}

validation:
  ringing:
    source: SciPy, solve_ivp with Radau at rtol 1e-11 on the two equations of the line
    expect:
      - {of: reading, at: 1.4 s, value: 270.111 mmHg, tolerance: 0.05 mmHg}
      - {of: reading, at: 1.53 s, value: -74.211 mmHg, tolerance: 0.05 mmHg}
      - {of: reading, at: 1.56 s, value: 113.871 mmHg, tolerance: 0.05 mmHg}
  with_a_bubble:
    source: the same program, and the natural frequency 1/(2 pi sqrt(L C))
    set: {bubble: 20 uL}
    expect:
      - {of: reading, at: 1.56 s, value: 31.786 mmHg, tolerance: 0.05 mmHg}
      - {of: line.frequency, at: 0, value: 1/(2*pi*sqrt(998 kg/m^3*1.2 m/(pi*(0.45 mm)^2)*compliance)), tolerance: 1e-6 %}
