title: Skin that is lifted, pressed shut and fed, and the tissue beside an artery
parameters:
  P0: 101325 Pa
  RT: 287.05 J/kg/K*293.15 K
  load: 150 Pa
  # The isentropic flow through a unit of area, from 50 kPa into the open air.
  flux: (P0 + 50 kPa)*sqrt(7/RT*((P0/(P0 + 50 kPa))^(10/7) - (P0/(P0 + 50 kPa))^(12/7)))
  lifted: load*1 mm^2/15 N/m
  natural: sqrt(15 N/m/0.5 mg)
blocks:
  supply:   {type: pressure_source, pressure: 50 kPa}
  skin:     {type: skin_valve, pressure: 50 kPa - load, damping: 2*natural*0.5 mg}
  warm:     {type: skin_valve, pressure: 50 kPa - load, kind: adiabatic, temperature: 300 K}
  undamped: {type: skin_valve, pressure: 50 kPa - load, critical: 1e-6 um^2}
  shut:     {type: skin_valve, pressure: 60 kPa}
  air:      {type: atmosphere}
  feed:     {type: flow_source, flow: 0.1 mg/s}
  chamber:  {type: chamber, volume: 2 mm^3, temperature: 250 K}
  relief:   {type: skin_valve, pressure: 50 kPa, stiffness: 0, seat: 10 MN/m}
  above:    {type: buried_artery, pressure: 100 mmHg}
  edge:     {type: buried_artery, pressure: 100 mmHg, contact: 20 mmHg, offset: -1 m, width: 2 m, depth: 1 um}
  beside:   {type: buried_artery, pressure: 100 mmHg, contact: 0, offset: 2 mm, width: 1 um, depth: 1 mm}
connections:
  - supply -- skin -- air
  - supply -- warm -- air
  - supply -- undamped -- air
  - supply -- shut -- air
  - feed -- chamber -- relief -- air
simulation: {stop: 40 ms, rtol: 1e-8}
validation:
  lifted:
    source: a critically damped mass, which sweeps gas as it moves; isentropic flow through the slit
    expect:
      - {of: skin.lift, at: 1/natural, value: lifted*(1 - 2*exp(-1)), tolerance: 0.001 %}
      - {of: skin.a.q + skin.b.q, at: 1/natural, value: (P0 + 50 kPa)/RT*1 mm^2*lifted*natural*exp(-1), tolerance: 0.001 %}
      - {of: skin.q, at: 40 ms, value: flux*0.1 mm*lifted, tolerance: 0.001 %}
      - {of: warm.q, at: 40 ms, value: flux*0.1 mm*lifted*sqrt(293.15/300)*(1 + 50 kPa/P0)^(-1/7), tolerance: 0.001 %}
      # Without damping, a mass swings to twice its static lift.
      - {of: undamped.lift, at: pi/natural, value: 2*lifted, tolerance: 0.001 %}
      - {warning: the flow is unsteady}
      # The seat and the tissue share the load.
      - {of: shut.lift, at: 40 ms, value: -10 kPa*1 mm^2/10015 N/m, tolerance: 0.001 %}
      - {of: shut.q, at: 40 ms, min: 0, max: 1e-9 mg/s}
      # The chamber fills by the gas law until it reaches the pressure beneath the skin.
      - {of: chamber, at: 10 ms, value: 0.1 mg/s*10 ms*287.05 J/kg/K*250 K/2 mm^3, tolerance: 0.001 %}
      - {of: chamber, at: 40 ms, value: 50 kPa, tolerance: 0.001 %}
      - {of: relief.slit, at: 40 ms, value: 0.1 mg/s/flux, tolerance: 0.001 %}
  tissue:
    source: half of a wide load arrives at its edge; a line load falls as 1/(1 + (offset/depth)^2)^2, after Flamant
    expect:
      - {of: above, at: 0, value: 100 mmHg, tolerance: 1e-9 %}
      - {of: edge, at: 0, value: 60 mmHg, tolerance: 1e-6 %}
      - {of: beside, at: 0, value: 4 mmHg, tolerance: 0.001 %}
      - {warning: the flow is unsteady}
