title: A crystal, alone and pulled by a capacitor
blocks:
  earth:   {type: ground}
  tone:    {type: voltage_source, voltage: 1 V*sin(2*pi*1 kHz*t)}
  meter:   {type: current_probe}
  alone:   {type: crystal, frequency: 1 kHz, motional_capacitance: 10 nF, static_capacitance: 100 nF, resistance: 2 kohm}
  kick:    {type: current_source, current: if t < 0.1 ms then 1 mA else 0}
  ringer:  {type: crystal, frequency: 1 kHz, motional_capacitance: 21 nF, static_capacitance: 30 nF, resistance: 0}
  load:    {type: capacitor, capacitance: 70 nF}
connections:
  - earth -- tone -- meter -- alone -- earth
  - earth -- kick -- ringer -- earth
  - kick.b -- load -- earth
outputs:
  current: {from: meter, unit: mA}
  ringing: {from: load.v}
simulation: {stop: 60 ms, interval: 20 us, rtol: 1e-8}
measures:
  pulled: {type: spectrum, of: ringing, after: 1 ms}
validation:
  resonances:
    source: at series resonance the arm is its resistance; a load moves that to f sqrt(1 + C1/(C0 + CL))
    expect:
      - {of: current, at: 50.25 ms, value: 0.5 mA, tolerance: 0.01 %}
      - {of: current, at: 50 ms, value: 2*pi*1 kHz*100 nF*1 V, tolerance: 0.01 %}
      - {of: pulled.frequency, value: 1.1 kHz, tolerance: 0.05 Hz}
