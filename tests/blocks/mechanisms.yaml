title: Masses, springs and dampers
blocks:
  wall:    {type: anchor}
  cell:    {type: force_probe}
  spring:  {type: spring, stiffness: 10 N/m, length: 1 m}
  damper:  {type: damper, damping: 4 N*s/m}
  body:    {type: mass, mass: 2 kg, initial: 1 m}
  push:    {type: force_source, force: 10 N}
  pull:    {type: position_source, position: 1 mm}
  elastic: {type: spring, stiffness: 2 N/mm}
  viscous: {type: damper, damping: 1 N*s/mm, initial: 0.5 mm}
  shaker:  {type: position_source, position: 1 mm*sin(3 rad/s*t)}
  shaken:  {type: mass, mass: 2 kg}
  front:   {type: mass, mass: 1 kg, initial_velocity: 1 m/s}
  rear:    {type: mass, mass: 3 kg}
  brake:   {type: damper, damping: 4 N*s/m}
connections:
  - wall -- cell -- spring -- body -- push
  - wall -- damper -- body
  - wall -- viscous -- elastic -- pull
  - shaker -- shaken
  - wall -- brake -- front -- rear
simulation: {stop: 2 s, rtol: 1e-9}
validation:
  oscillator:
    source: the step response of poles at -1 +- 2i
    expect:
      - {of: body, at: 1, value: 2 m - 1 m*exp(-1)*(cos(2) + sin(2)/2), tolerance: 1e-4 %}
      - {of: cell, at: 1, value: 10 N*(1 - exp(-1)*(cos(2) + sin(2)/2)), tolerance: 1e-4 %}
  relaxation:
    source: a spring and a damper in series
    expect:
      - {of: elastic.f, at: 1, value: 1 N*exp(-2), tolerance: 1e-4 %}
  imposed_motion:
    source: Newton's second law
    expect:
      - {of: shaken.a.f, at: 1, value: -18 mN*sin(3), tolerance: 1e-6 %}
  joined_masses:
    source: they move as one of 4 kg
    expect:
      - {of: rear, at: 2, value: 1 m*(1 - exp(-2)), tolerance: 1e-4 %}
