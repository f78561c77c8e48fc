title: A pump and a regulator fill chambers
parameters:
  P0: 101325 Pa
  RT: 287.05 J/kg/K*293.15 K
  choked: pi/4*(0.5 mm)^2*(P0 + 300 kPa)*sqrt(1.4/RT)*(5/6)^3
blocks:
  air:       {type: atmosphere}
  pump:      {type: pump, flow: 20 mL/s, stall: P0/2, drive: if t < 2 then 1 else if t < 3 then 0 else 0.9}
  cuff:      {type: chamber, volume: 80 mL}
  supply:    {type: pressure_source, pressure: 300 kPa}
  regulator: {type: regulator, diameter: 0.5 mm, pressure: if t < 3 then 40 kPa else 20 kPa}
  receiver:  {type: chamber, volume: 10 mL}
  draw:      {type: flow_source, flow: if t < 1 or t >= 2 then 0 else -choked/4}
connections:
  - air -- pump -- cuff
  - supply -- regulator -- receiver -- draw
simulation: {stop: 5 s, rtol: 1e-9}
validation:
  pump:
    source: an exponential towards the stall pressure with a time constant of 2 s; nothing flows back
    expect:
      - {of: cuff, at: 2, value: P0/2*(1 - exp(-1)), tolerance: 1e-4 %}
      - {of: cuff, at: 3, value: P0/2*(1 - exp(-1)), tolerance: 1e-4 %}
      - {of: cuff, at: 5, value: P0/2*(0.9 + (0.1 - exp(-1))*exp(-1)), tolerance: 1e-4 %}
  regulator:
    source: choked filling; a quarter of its greatest flow costs a quarter of the band; it does not vent
    expect:
      - {of: receiver, at: 0.01, value: choked*0.01 s*RT/10 mL, tolerance: 1e-4 %}
      - {of: receiver, at: 0.9, value: 40 kPa, tolerance: 0.01 Pa}
      - {of: receiver, at: 1.9, value: 40 kPa - 25 Pa, tolerance: 0.01 Pa}
      - {of: receiver, at: 5, value: 40 kPa, tolerance: 0.01 Pa}
