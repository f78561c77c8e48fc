title: Waves in a line, and the flow from a heart
parameters:
  Z: 1000 kg/m^3*5 m/s/(pi*(5 mm)^2)
blocks:
  source: {type: hydraulic_pressure_source, pressure: if t < 0.05 then 1 kPa else 3 kPa}
  line:   {type: transmission_line, length: 0.5 m, diameter: 10 mm, wave_speed: 5 m/s, density: 1000 kg/m^3, initial: 1 kPa}
  load:   {type: resistance, resistance: 3*Z}
  drain:  {type: hydraulic_pressure_source, pressure: 1 kPa}
  heart:  {type: ejection, stroke_volume: 60 mL, rate: 120 bpm, systole: 0.4, backflow: 5 %}
  volume: {type: integrator, u: heart}
  uneven: {type: ejection, stroke_volume: 60 mL, rate: 120 bpm, variability: pi/4, breathing: 0.5 Hz}
  total:  {type: integrator, u: uneven}
connections:
  - source -- line -- load -- drain
simulation: {stop: 1.5 s, rtol: 1e-9}
validation:
  echoes:
    source: a lattice diagram with 0.1 s each way, and reflections of 1/2 at the load and -1 at the source
    expect:
      - {of: line.a.q, at: 0.2, value: 2 kPa/Z, tolerance: 1e-6 %}
      - {of: line.a.q, at: 0.3, value: 0, tolerance: 1e-6 mL/s}
      - {of: line.b.p, at: 0.149, value: 1 kPa, tolerance: 1e-6 %}
      - {of: line.b.p, at: 0.151, value: 4 kPa, tolerance: 1e-6 %}
      - {of: line.b.p, at: 0.351, value: 2.5 kPa, tolerance: 1e-6 %}
      - {of: line.b.p, at: 0.551, value: 3.25 kPa, tolerance: 1e-6 %}
  ejection:
    source: the integrals of the pulse; the uneven heart has made 1.5 beats at 0.5 s and 2.5 at 1.5 s
    expect:
      - {of: volume, at: 0.1, value: 63 mL*5/8, tolerance: 1e-4 %}
      - {of: volume, at: 0.2, value: 63 mL, tolerance: 1e-4 %}
      - {of: volume, at: 0.22, value: 60 mL, tolerance: 1e-4 %}
      - {of: volume, at: 1.5, value: 180 mL, tolerance: 1e-4 %}
      - {of: total, at: 0.5, value: 120 mL, tolerance: 1e-4 %}
      - {of: total, at: 1.5, value: 180 mL, tolerance: 1e-4 %}
