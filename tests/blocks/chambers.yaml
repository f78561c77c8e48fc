title: Chambers that are filled, squeezed, joined and emptied
parameters:
  P0: 101325 Pa
  RT: 287.05 J/kg/K*293.15 K
  V: 100 mL
  held: P0*V/RT
  venting: pi/4*(0.5 mm)^2*sqrt(1.4*RT)*(5/6)^3/V
blocks:
  # Each feed adds, in a second, the gas that fills V at rest.
  feed:      {type: flow_source, flow: held/1 s, count: 4}
  slow:      {type: chamber, volume: V}
  fast:      {type: chamber, volume: V, kind: adiabatic}
  balloon:   {type: elastic_chamber, volume: V, compliance: V/P0}
  rigid:     {type: chamber, volume: V}
  soft:      {type: elastic_chamber, volume: V, compliance: V/P0}
  squeezed:  {type: elastic_chamber, volume: V, compliance: 0, kind: adiabatic, displaced: V/2*(t >= 1)}
  gauge:     {type: pressure_probe}
  leaking:   {type: chamber, volume: V, initial: 20 kPa}
  leak:      {type: leak, conductance: V/RT/2 s}
  tank:      {type: chamber, volume: V, initial: 500 kPa}
  vent:      {type: orifice, diameter: 0.5 mm}
  full:      {type: elastic_chamber, volume: V, compliance: V/P0, initial: P0}
  link:      {type: orifice, diameter: 1 mm}
  empty:     {type: elastic_chamber, volume: V, compliance: V/P0}
  air:       {type: atmosphere}
connections:
  - feed(1) -- slow
  - feed(2) -- fast
  - feed(3) -- balloon
  - feed(4) -- rigid -- soft
  - squeezed -- gauge
  - leaking -- leak -- air
  - tank -- vent -- air
  - full -- link -- empty
simulation: {stop: 20 s, rtol: 1e-9}
validation:
  filled:
    source: the gas law; with r = P/P0, an elastic chamber holds r^2 times its gas at rest
    expect:
      - {of: slow, at: 1, value: P0, tolerance: 1e-4 %}
      - {of: fast, at: 1, value: P0*(2^1.4 - 1), tolerance: 1e-4 %}
      - {of: balloon, at: 3, value: P0, tolerance: 1e-4 %}
      - {of: rigid, at: 4, value: P0, tolerance: 1e-4 %}
  squeezed_at_once:
    source: P V^1.4 is constant
    expect:
      - {of: gauge, at: 0.5, value: 0, tolerance: 1e-6 Pa}
      - {of: gauge, at: 1, value: P0*(2^1.4 - 1), tolerance: 1e-6 %}
  emptied:
    source: a laminar leak and a choked orifice both give exponentials
    expect:
      - {of: leaking, at: 2, value: 20 kPa*exp(-1), tolerance: 1e-4 %}
      - {of: tank, at: 2, value: (P0 + 500 kPa)*exp(-2 s*venting) - P0, tolerance: 1e-4 %}
      - {of: tank, at: 20, value: 0, tolerance: 1e-3 Pa}
  joined:
    source: the mass is kept, so 2 r^2 = 4 + 1
    expect:
      - {of: full, at: 20, value: P0*(sqrt(2.5) - 1), tolerance: 1e-4 %}
      - {of: empty, at: 20, value: P0*(sqrt(2.5) - 1), tolerance: 1e-4 %}
