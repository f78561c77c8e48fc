title: Nozzle-flapper blood pressure sensor
description: >
  Air flows from a supply through a capillary into a hose, and leaves between a nozzle and a rubber membrane.
  Arterial pressure p1 pushes the membrane towards the nozzle until the hose pressure p2 balances it.
  Assumed, as the paper is silent: equal areas on both sides of the membrane, air at 20 degC and 101325 Pa,
  the shape of the pulse, and a nozzle that seals without stopping the membrane.
source: Kosek, "Choice of design parameters of pneumatic blood pressure sensor"

parameters:
  pz: {value: 40 kPa, min: 15 kPa, max: 60 kPa, description: supply pressure}
  l: {value: 15 mm, description: length of the capillary}
  d3: {value: 2 mm, description: bore of the hose}
  d2: {value: 0.7 mm, description: bore of the nozzle}
  x0: {value: 0.05 mm, description: gap at rest}

blocks:
  artery:    {type: pulse_wave, systolic: 20 kPa, diastolic: 11 kPa, rate: 120 bpm}
  supply:    {type: pressure_source, pressure: pz}
  capillary: {type: capillary, diameter: 0.22 mm, length: l}
  hose:      {type: hose_volume, diameter: d3, length: 60 cm}
  nozzle:    {type: nozzle_flapper, diameter: d2, offset: x0, hold_peak: false}  # the law as printed
  air:       {type: atmosphere}
  balance:   {type: sum, signs: +-}
  membrane:  {type: membrane, time_constant: 0.23 ms, damping: 0.2}

connections:
  - supply -- capillary -- hose -- nozzle -- air
  - artery -> balance.in1
  - hose.p -> balance.in2
  - balance -> membrane -> nozzle

outputs:
  p1: {from: artery, unit: kPa, description: arterial pressure}
  p2: {from: hose.p, unit: kPa, description: the reading}

simulation: {stop: 1 s, interval: 0.5 ms}

measures:
  criterion: {type: harmonic_error, of: p2, against: p1, fundamental: 2 Hz,
              harmonics: 6, after: 0.5 s, max: 0.1 kPa}

studies:
  design:
    type: sweep
    description: The paper's 384 designs.
    vary:
      pz: [25 kPa, 30 kPa, 40 kPa, 50 kPa]
      l: [5 mm, 10 mm, 15 mm, 20 mm]
      d3: [1 mm, 1.5 mm, 2 mm, 2.5 mm]
      d2: [0.5 mm, 0.7 mm, 0.9 mm]
      x0: [0.05 mm, 0.01 mm]
