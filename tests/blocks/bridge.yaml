title: Wheatstone bridges
blocks:
  ground: {type: ground}
  supply: {type: voltage_source, voltage: 10 V}
  bridge: {type: bridge, resistance: 350 ohm, u: 0.01*t/1 s - 0.01}
  meter:  {type: voltage_probe}
  loaded: {type: bridge, resistance: 350 ohm, u: 0.1}
  load:   {type: resistor, resistance: 350 ohm}
connections:
  - ground -- supply -- bridge -- ground
  - bridge.plus -- meter -- bridge.minus
  - supply -- loaded -- ground
  - loaded.plus -- load -- loaded.minus
simulation: {stop: 3 s}
validation:
  full:
    source: two dividers; the source resistance is R (1 - u^2)
    expect:
      - {of: meter, at: 0, value: -0.1 V, tolerance: 1e-10 V}
      - {of: meter, at: 1, value: 0, tolerance: 1e-10 V}
      - {of: load.v, at: 0, value: 1 V/1.99, tolerance: 1e-10 V}
  half:
    source: two dividers
    set: {bridge.kind: half}
    expect:
      - {of: meter, at: 3, value: 0.1 V, tolerance: 1e-10 V}
  quarter:
    source: two dividers
    set: {bridge.kind: quarter}
    expect:
      - {of: meter, at: 3, value: 10 V*(1.02/2.02 - 0.5), tolerance: 1e-10 V}
