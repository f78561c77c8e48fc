title: A domain that a diagram defines works beside the library's
domains:
  thermal: {potential: {T: K}, flow: {Q: W}}
types:
  heater:
    inputs: {power: {unit: W}}
    ports: {a: thermal}
    equations: [a.Q = -power]
  body:
    ports: {a: thermal}
    outputs: {T: {from: a.T, initial: 20 degC}}
    equations: [2 J/K*der(T) = a.Q]
blocks:
  control: {type: pid, kp: 1 W/K, u: 37 degC - probe}
  heater:  {type: heater}
  probe:   {type: body}
connections:
  - control -> heater
  - heater -- probe
simulation: {stop: 2 s, rtol: 1e-9}
validation:
  warms:
    source: an exponential with a time constant of 2 s
    expect:
      - {of: probe, at: 2, value: 37 degC - 17 K*exp(-1), tolerance: 1e-5 K}
