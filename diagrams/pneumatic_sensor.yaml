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
  static_curve:
    type: steady
    vary: {artery: {from: 0 kPa, to: 30 kPa, points: 16}}
  response:
    type: bode
    description: The reading's response at 14 kPa, to small changes and to sines that the air cannot follow.
    from: artery
    to: p2
    set: {artery: 14 kPa, d3: 2.5 mm}
    amplitude: [1 kPa, 5 kPa]
    between: [1 Hz, 2 kHz]
  fig_7:
    type: map
    description: The paper's Fig. 7, and where the sensor oscillates by itself at some pressure of the pulse.
    vary:
      l: {from: 5 mm, to: 20 mm, points: 6}
      d3: {from: 1 mm, to: 3.5 mm, points: 6}
      pz: [25 kPa, 30 kPa, 40 kPa, 50 kPa]
    measures:
      stability: &stable {type: growth_rate, vary: {artery: [11 kPa, 14 kPa, 17 kPa, 20 kPa]}, max: 0}
  least_air:
    type: optimize
    description: The design that uses least air, passes the criterion and is stable.
    minimize: air
    free:
      pz: {min: 21 kPa}
      l: {min: 5 mm, max: 20 mm}
      d3: {min: 1 mm, max: 2.5 mm}
    measures: &judged
      stability: *stable
      air: {type: mean, of: capillary.a.q, after: 0.5 s, unit: mg/s}
  yield:
    type: tolerance
    description: The yield of that design, under tolerances that are assumed.
    set: {pz: 22.14 kPa, l: 20 mm, d3: 1.265 mm}
    vary:
      pz: {normal: 1 %}
      l: {uniform: 0.2 mm}
      d3: {normal: 0.02 mm}
      d2: {uniform: 0.02 mm}
      x0: {uniform: 0.005 mm}
      capillary.diameter: {normal: 0.002 mm}
    measures: *judged
    runs: 512

validation:
  default_design:
    source: two independent programs, in C and SciPy
    expect:
      - {of: criterion, value: 0.04712 kPa, tolerance: 0.0001 kPa}
      - {of: p2, at: 0.5 s, value: 10.823136 kPa, tolerance: 0.002 kPa}
  static_curve_at_zero:
    source: SciPy
    set: {artery: 0 kPa}
    simulation: {initial: steady}
    expect: [{of: p2, at: 0, value: 1.125412 kPa, tolerance: 0.002 kPa}]
  static_curve_at_2_kPa:
    source: SciPy
    set: {artery: 2 kPa}
    simulation: {initial: steady}
    expect: [{of: p2, at: 0, value: 2.005074 kPa, tolerance: 0.002 kPa}]
  fig_5_fast_design:
    description: The paper's sine is taken as 10 +- 5 kPa.
    source: SciPy, for the designs of the paper's Fig. 5
    set: {pz: 50 kPa, l: 5 mm, d3: 0.95 mm, artery: 10 kPa + 5 kPa*sin(2*pi*10 Hz*t)}
    measures: &ratio
      ratio: {type: amplitude_ratio, of: p2, against: p1, fundamental: 10 Hz, after: 0.5 s}
    expect: [{of: ratio, value: 0.947, tolerance: 0.002}]
  fig_5_slow_design:
    source: SciPy, for the designs of the paper's Fig. 5
    set: {pz: 24 kPa, l: 20 mm, d3: 2.5 mm, artery: 10 kPa + 5 kPa*sin(2*pi*10 Hz*t)}
    measures: *ratio
    expect: [{of: ratio, value: 0.454, tolerance: 0.002}]
  fig_7_passes_at_40_kPa:
    source: the paper's Fig. 7
    set: {pz: 40 kPa, d3: 1.5 mm}
    expect: [{of: criterion, max: 0.1 kPa}]
  fig_7_passes_at_50_kPa:
    source: the paper's Fig. 7
    set: {pz: 50 kPa, d3: 1.5 mm}
    expect: [{of: criterion, max: 0.1 kPa}]
  fig_7_wide_hose_fails:
    description: The next three cases mend this design, each in one of the ways that the paper names.
    source: the paper's Fig. 7
    set: {pz: 30 kPa, d3: 2.2 mm}
    expect: [{of: criterion, min: 0.1 kPa}]
  fig_7_higher_supply_helps:
    source: the paper's Fig. 7
    set: {pz: 50 kPa, d3: 2.2 mm}
    expect: [{of: criterion, max: 0.1 kPa}]
  fig_7_shorter_capillary_helps:
    source: the paper's Fig. 7
    set: {pz: 30 kPa, d3: 2.2 mm, l: 5 mm}
    expect: [{of: criterion, max: 0.1 kPa}]
  fig_7_thinner_hose_helps:
    source: the paper's Fig. 7
    set: {pz: 30 kPa, d3: 1.5 mm}
    expect: [{of: criterion, max: 0.1 kPa}]
  fig_7_limit_at_30_kPa:
    source: the paper's Fig. 7
    not_reproduced: The paper's limit is d3 = 1.3 mm; here it is 2.05 mm. The paper does not give its pulse.
    set: {pz: 30 kPa, d3: 1.3 mm}
    expect: [{of: criterion, value: 0.1 kPa, tolerance: 0.02 kPa}]
