title: Masses bounce off end stops
blocks:
  wall:    {type: anchor}
  both:    {type: end_stop, min: -0.1 m, max: 0.1 m, stiffness: 1e4 N/m}
  rattle:  {type: mass, mass: 1 kg, initial_velocity: 1 m/s}
  lossy:   {type: end_stop, min: 0, stiffness: 1e4 N/m, damping: 20 N*s/m}
  ball:    {type: mass, mass: 1 kg, initial_velocity: -1 m/s}
  floor:   {type: end_stop, min: 0, stiffness: 1e4 N/m, damping: 200 N*s/m}
  dropped: {type: mass, mass: 1 kg, initial: 1 cm}
  weight:  {type: force_source, force: -10 N}
connections:
  - wall -- both -- rattle
  - wall -- lossy -- ball
  - wall -- floor -- dropped -- weight
simulation: {stop: 2 s, rtol: 1e-9}
validation:
  elastic:
    source: each contact is half a period at 100 rad/s
    expect:
      - {of: rattle, at: 0.1 + pi/200, value: 0.11 m, tolerance: 1e-6 m}
      - {of: rattle, at: 0.45 + pi/50, value: 0.05 m, tolerance: 1e-6 m}
  damped:
    source: SciPy, solve_ivp with DOP853 at rtol 1e-12
    expect:
      - {of: ball.v, at: 0.1, value: 0.75862861 m/s, tolerance: 1e-6 m/s}
  comes_to_rest:
    source: the weight over the stiffness
    expect:
      - {of: dropped, at: 2, value: -1 mm, tolerance: 1e-4 %}
