title: Pistons join fluids to mechanisms
parameters:
  P0: 101325 Pa
  A: 1 cm^2
blocks:
  wall:    {type: anchor}
  sealed:  {type: piston, area: A, volume: 10 mL, kind: adiabatic}
  gauge:   {type: pressure_probe}
  plunger: {type: position_source, position: -5 cm/s*t}
  feed:    {type: flow_source, flow: P0*10 mL/(287.05 J/kg/K*293.15 K)/1 s}
  fed:     {type: piston, area: A, volume: 10 mL}
  spring:  {type: spring, stiffness: P0*A^2/10 mL}
  cushion: {type: piston, area: A, volume: 10 mL, initial: 0}
  plug:    {type: flow_source, flow: 0}
  body:    {type: mass, mass: P0*A^2/10 mL*1 s^2, initial: 0, initial_velocity: 1 um/s}
  mains:   {type: hydraulic_pressure_source, pressure: 100 kPa}
  narrow:  {type: resistance, resistance: 100 kPa*s/mL}
  ram:     {type: hydraulic_piston, area: A}
  return:  {type: spring, stiffness: 1 N/mm}
connections:
  - gauge -- sealed -- plunger
  - feed -- fed -- spring -- wall
  - plug -- cushion -- body
  - mains -- narrow -- ram -- return -- wall
simulation: {stop: 1 s, rtol: 1e-9}
validation:
  compression:
    source: P V^1.4 is constant
    expect:
      - {of: gauge, at: 1, value: P0*(2^1.4 - 1), tolerance: 1e-6 %}
      - {of: sealed.b.f, at: 1, value: -A*P0*(2^1.4 - 1), tolerance: 1e-6 %}
  against_a_spring:
    source: the pressure and the volume both grow by the root of the mass
    expect:
      - {of: fed, at: 1, value: P0*(sqrt(2) - 1), tolerance: 1e-4 %}
  gas_spring:
    source: a stiffness of P0 A^2/V, which is linear to 1e-5 for this travel
    expect:
      - {of: body, at: 1, value: 1 um*sin(1), tolerance: 1e-3 %}
  hydraulic:
    source: a compliance of A^2/k, and so a time constant of 1 s
    expect:
      - {of: ram.b.x, at: 1, value: 10 mm*(1 - exp(-1)), tolerance: 1e-4 %}
