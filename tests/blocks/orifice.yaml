title: Flow through an orifice and through valves, between fixed pressures
parameters:
  left: 50 kPa
  right: 0 kPa
  P0: 101325 Pa
  RT: 287.05 J/kg/K*293.15 K
  area: pi/4*(1 mm)^2
  # The isentropic flows from 50 kPa and, choked, from 300 kPa into the open air.
  subsonic: area*(P0 + 50 kPa)*sqrt(7/RT*((P0/(P0 + 50 kPa))^(10/7) - (P0/(P0 + 50 kPa))^(12/7)))
  choked: area*(P0 + 300 kPa)*sqrt(1.4/RT)*(5/6)^3
blocks:
  inlet:   {type: pressure_source, pressure: left}
  outlet:  {type: pressure_source, pressure: right}
  meter:   {type: flow_probe}
  orifice: {type: orifice, diameter: 1 mm}
  hot:     {type: orifice, diameter: 1 mm, discharge: 0.6, temperature: 4*293.15 K}
  valve:   {type: valve, diameter: 1 mm, opening: t/1 s - 1}
  check:   {type: check_valve, diameter: 1 mm, cracking: 40 kPa, band: 40 kPa}
  first:   {type: valve, diameter: 1 mm, opening: t > 1}
  second:  {type: valve, diameter: 1 mm, opening: t > 2}
  between: {type: pressure_probe}
connections:
  - inlet -- meter -- orifice -- outlet
  - inlet -- hot -- outlet
  - inlet -- valve -- outlet
  - inlet -- check -- outlet
  - inlet -- first -- between -- second -- outlet
simulation: {stop: 3 s}
validation:
  subsonic:
    source: isentropic flow, in proportion to the open area and to one over the root of the temperature
    expect:
      - {of: meter, at: 0, value: subsonic, tolerance: 1e-6 %}
      - {of: hot.q, at: 0, value: 0.3*subsonic, tolerance: 1e-6 %}
      - {of: valve.q, at: 0.5, value: 1e-9*subsonic, tolerance: 1e-6 %}
      - {of: valve.q, at: 1.25, value: subsonic/4, tolerance: 1e-6 %}
      - {of: valve.q, at: 3, value: subsonic, tolerance: 1e-6 %}
      - {of: check.q, at: 0, value: subsonic/4, tolerance: 1e-6 %}
      - {of: between, at: 1.5, value: 50 kPa, tolerance: 1e-6 %}
  choked:
    source: the critical flow
    set: {left: 300 kPa}
    expect:
      - {of: orifice.q, at: 0, value: choked, tolerance: 1e-6 %}
      - {of: check.q, at: 0, value: choked, tolerance: 1e-6 %}
  choked_into_a_vacuum:
    source: the critical flow does not depend on what is downstream
    set: {left: 300 kPa, right: -101325 Pa}
    expect:
      - {of: orifice.q, at: 0, value: choked, tolerance: 1e-6 %}
  reversed:
    source: symmetry; the check valve only leaks
    set: {left: 0 kPa, right: 50 kPa}
    expect:
      - {of: orifice.q, at: 0, value: -subsonic, tolerance: 1e-6 %}
      - {of: check.q, at: 0, value: -1e-9*subsonic, tolerance: 1e-6 %}
  at_rest:
    source: no drop, no flow
    set: {left: 0 kPa}
    expect:
      - {of: orifice.q, at: 0, value: 0, tolerance: 0}
      - {of: second.q, at: 3, value: 0, tolerance: 1e-15 kg/s}
  small_drop:
    source: Bernoulli's law, which the expansion changes by about 0.01 %
    set: {left: 20 Pa}
    expect:
      - {of: orifice.q, at: 0, value: area*sqrt(2*P0/RT*20 Pa), tolerance: 0.02 %}
