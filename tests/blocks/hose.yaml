title: A long hose has the friction, the volume and the resonance of a tube
parameters:
  P0: 101325 Pa
  RT: 287.05 J/kg/K*293.15 K
  mu: 1.81e-5 Pa*s
  # Of the first mode of a tube of 10 mm by 1 m that is closed at both ends.
  decay: 16*mu*RT/(P0*(10 mm)^2)
  turning: sqrt(RT*(pi/1 m)^2 - decay^2)
blocks:
  supply: {type: pressure_source, pressure: 20 kPa}
  thin:   {type: hose, diameter: 0.5 mm, length: 2 m, segments: 4}
  air:    {type: atmosphere}
  feed:   {type: flow_source, flow: if t < 0.1 then 1 mg/s else 0}
  dead:   {type: hose, diameter: 1 mm, length: 1 m, segments: 1, initial: 1 kPa}
  gauge:  {type: pressure_probe}
  wide:   {type: hose, diameter: 10 mm, length: 1 m, segments: 40}
  end:    {type: pressure_probe, count: 2}
variables:
  shape: {count: 41, unit: Pa, initial: 1 Pa*cos(pi*(index - 1)/40)}
connections:
  - supply -- thin -- air
  - feed -- dead -- gauge
  - end(1) -- wide -- end(2)
equations:
  - for i in 1..41: shape(i) = wide.p(i)
simulation: {stop: 0.5 s, rtol: 1e-8}
validation:
  friction_and_volume:
    source: Poiseuille's law for an isothermal gas, and the gas law
    expect:
      - {of: thin.b.q, at: 0.5, value: -pi*(0.5 mm)^4*((P0 + 20 kPa)^2 - P0^2)/(256*mu*2 m*RT), tolerance: 1e-4 %}
      - {of: gauge, at: 0.5, value: 1 kPa + 0.1 mg*RT/(pi/4*(1 mm)^2*1 m), tolerance: 1e-4 %}
  standing_wave:
    source: the telegraph equation; 40 segments lower the frequency by (pi/40)^2/24, or 0.003 rad here
    simulation: {stop: 15 ms}
    expect:
      - {of: end(1), at: 10 ms, value: 1 Pa*exp(-decay*10 ms)*(cos(turning*10 ms) + decay/turning*sin(turning*10 ms)), tolerance: 0.003 Pa}
      - {of: end(2), at: 12 ms, value: -1 Pa*exp(-decay*12 ms)*(cos(turning*12 ms) + decay/turning*sin(turning*12 ms)), tolerance: 0.003 Pa}
