title: The flows of the nozzle-flapper sensor
parameters:
  gaps: 200
  p2: 14 kPa
blocks:
  supply:    {type: pressure_source, pressure: 40 kPa}
  middle:    {type: pressure_source, pressure: p2}
  air:       {type: atmosphere}
  capillary: {type: capillary, length: 15 mm}
  backwards: {type: capillary, length: 15 mm}
  thin:      {type: capillary, diameter: 0.02 mm, length: 1 m}
  nozzle:    {type: nozzle_flapper, diameter: 0.7 mm, offset: 50 um, displacement: 30 um}
  inverted:  {type: nozzle_flapper, diameter: 0.7 mm, offset: 50 um, displacement: 30 um}
  closed:    {type: nozzle_flapper, diameter: 0.7 mm, offset: 50 um, displacement: 50 um + 10 um/s*t}
  row:       {type: nozzle_flapper, diameter: 0.7 mm, offset: index*1 um, displacement: 0, count: gaps}
connections:
  - supply -- capillary -- middle -- nozzle -- air
  - middle -- backwards -- supply
  - supply -- thin -- air -- inverted -- middle -- closed -- air
  - for i in 1..gaps: middle -- row(i) -- air
outputs:
  least_rise: {from: min(row(i + 1).q - row(i).q for i in 1..gaps - 1)}
simulation: {stop: 1 s}
validation:
  design_point:
    source: the printed implicit laws, solved by iteration; symmetry; Poiseuille's law for a thin tube
    expect:
      - {of: capillary.q, at: 0, value: 4.886122e-6 kg/s, tolerance: 1e-12 kg/s}
      - {of: backwards.q, at: 0, value: -4.886122e-6 kg/s, tolerance: 1e-12 kg/s}
      - {of: nozzle.q, at: 0, value: 5.133693e-6 kg/s, tolerance: 1e-12 kg/s}
      - {of: inverted.q, at: 0, value: -5.133693e-6 kg/s, tolerance: 1e-12 kg/s}
      - {of: thin.q, at: 0, value: pi*(0.02 mm)^4*((141325 Pa)^2 - (101325 Pa)^2)/(256*1.81e-5 Pa*s*1 m*287.05 J/kg/K*293.15 K), tolerance: 1e-3 %}
  closed_and_wide_gap:
    source: a closed gap seals, and the flow never falls as the gap widens
    expect:
      - {of: closed.q, at: 0, value: 0, tolerance: 0}
      - {of: closed.q, at: 1, value: 0, tolerance: 0}
      - {of: least_rise, at: 0, min: 0}
      - {of: row(200).q/row(150).q, at: 0, value: 1, tolerance: 1e-12}
      - {of: row(200).q/nozzle.q, at: 0, min: 2}
  monotonic_at_a_small_drop:
    source: the flow never falls as the gap widens
    set: {p2: 10 Pa}
    expect:
      - {of: least_rise, at: 0, min: 0}
  capillary_at_rest:
    source: no drop, no flow; the nozzle is monotonic at a large drop
    set: {p2: 40 kPa}
    expect:
      - {of: capillary.q, at: 0, value: 0, tolerance: 0}
      - {of: least_rise, at: 0, min: 0}
  nozzle_at_rest:
    source: no drop, no flow
    set: {p2: 0 kPa}
    expect:
      - {of: nozzle.q, at: 0, value: 0, tolerance: 0}
