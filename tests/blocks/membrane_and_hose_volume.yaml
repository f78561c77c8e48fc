title: The storages of the nozzle-flapper sensor
blocks:
  pushed: {type: membrane, load: 900 Pa}
  pulled: {type: membrane, load: -1650 Pa}
  idle:   {type: membrane, load: 0}
  feed:   {type: flow_source, flow: 5 mg/s}
  hose:   {type: hose_volume, diameter: 2 mm, initial: 1 kPa}
connections:
  - feed -- hose
simulation: {stop: 30 ms, rtol: 1e-9}
validation:
  membrane:
    source: one decade of load forwards and two in reverse; the first peak of a second-order step response
    expect:
      - {of: pushed, at: 30 ms, value: 55 um, tolerance: 1e-4 %}
      - {of: pushed, at: pi*0.23 ms/sqrt(0.96), value: 55 um*(1 + exp(-0.2*pi/sqrt(0.96))), tolerance: 1e-4 %}
      - {of: pulled, at: 30 ms, value: -22 um, tolerance: 1e-4 %}
      - {of: idle, at: 30 ms, value: 0, tolerance: 0}
  hose_volume:
    source: the gas law
    expect:
      - {of: hose, at: 30 ms, value: 1 kPa + 0.15 mg*287.05 J/kg/K*293.15 K/(pi*(1 mm)^2*60 cm), tolerance: 1e-6 %}
