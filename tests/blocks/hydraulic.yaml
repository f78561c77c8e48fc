title: Hydraulic networks of first and second order
parameters:
  R: 1 mmHg*s/mL
  # Of the catheter.
  inertia: 998 kg/m^3*1 m/(pi*(0.5 mm)^2)
  friction: 8*1 mPa*s*1 m/(pi*(0.5 mm)^4)
  natural: 1/sqrt(inertia*4e-14 m^3/Pa)
  zeta: friction/(2*inertia*natural)
blocks:
  source:   {type: hydraulic_pressure_source, pressure: if t < 2 then 100 mmHg else 0}
  drain:    {type: reservoir}
  narrow:   {type: resistance, resistance: R}
  vessel:   {type: compliance, compliance: 1 mL/mmHg, initial: 20 mmHg}
  joined:   {type: compliance, compliance: 1 mL/mmHg}
  gauge:    {type: hydraulic_pressure_probe}
  column:   {type: inertance, inertance: R*0.5 s, initial: -50 mL/s}
  meter:    {type: hydraulic_flow_probe}
  outflow:  {type: resistance, resistance: R}
  valve:    {type: hydraulic_valve, resistance: R, opening: 2*t/1 s - 1}
  heart:    {type: hydraulic_flow_source, flow: if t < 1 then 100 mL/s else 0}
  arteries: {type: windkessel, resistance: R, compliance: 2 mL/mmHg, impedance: R/20, venous: 5 mmHg, initial: 80 mmHg}
  line:     {type: catheter, diameter: 1 mm, length: 1 m, compliance: 4e-14 m^3/Pa}
  dome:     {type: hydraulic_pressure_probe}
connections:
  - source -- narrow -- vessel -- joined -- gauge
  - source -- column -- meter -- outflow -- drain
  - source -- valve -- drain
  - heart -- arteries
  - source -- line -- dome
simulation: {stop: 3 s, rtol: 1e-9}
validation:
  resistance_compliance_and_inertance:
    source: exponentials with the time constants R C and L/R
    expect:
      - {of: gauge, at: 2, value: 100 mmHg - 80 mmHg*exp(-1), tolerance: 1e-4 %}
      - {of: narrow.q, at: 3, value: (80 mL/s*exp(-1) - 100 mL/s)*exp(-0.5), tolerance: 1e-4 %}
      - {of: meter, at: 1, value: 100 mL/s - 150 mL/s*exp(-2), tolerance: 1e-4 %}
  valve:
    source: the conductance follows the opening
    expect:
      - {of: valve.q, at: 0.25, value: 1e-7 mL/s, tolerance: 1e-6 %}
      - {of: valve.q, at: 0.75, value: 50 mL/s, tolerance: 1e-6 %}
      - {of: valve.q, at: 1.5, value: 100 mL/s, tolerance: 1e-6 %}
  windkessel:
    source: exponentials towards 105 and 5 mmHg, plus 5 mmHg across the impedance
    expect:
      - {of: arteries, at: 0.5, value: 110 mmHg - 25 mmHg*exp(-0.25), tolerance: 1e-4 %}
      - {of: arteries, at: 3, value: 5 mmHg + (100 mmHg - 25 mmHg*exp(-0.5))*exp(-1), tolerance: 1e-4 %}
  catheter:
    source: the first peak of a second-order step response
    expect:
      - {of: line.frequency, at: 0, value: natural/(2*pi), tolerance: 1e-9 %}
      - {of: line.damping, at: 0, value: zeta, tolerance: 1e-9 %}
      - {of: dome, at: pi/(natural*sqrt(1 - zeta^2)), value: 100 mmHg*(1 + exp(-pi*zeta/sqrt(1 - zeta^2))), tolerance: 1e-4 %}
