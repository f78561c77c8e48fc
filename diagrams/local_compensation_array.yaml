title: Three chambers that locate an artery
description: >
  Three sensors with local compensation share a receiver, and lie in a row across the artery. Each reads less of the
  pulse the further it is from the artery, and the peak of a bell curve through the three pulses gives its position.
  The paper gives only the number of chambers and their pitch. The tissue, the skin and the estimate are assumed.
source: Antsiperov and Mansurov, "Pneumatic sensor for continuous noninvasive measurement of arterial pressure"

parameters:
  offset: {value: 0.6 mm, min: -10 mm, max: 10 mm, description: 'of the artery from the middle chamber, to the right'}
  pitch: {value: 1.75 mm, min: 1.2 mm, max: 5 mm, description: from one chamber to the next}
  depth: {value: 2 mm, min: 0.5 mm, max: 10 mm, description: of the tissue over the artery (assumed)}
  contact: {value: 60 mmHg, min: 0, max: 200 mmHg, description: pressure of the pad beside the artery (assumed)}
  supply: {value: 290 mmHg, min: 50 mmHg, max: 600 mmHg, description: gauge pressure in the receiver}
  bore: {value: 28.3 um, min: 5 um, max: 60 um, description: of each throttle}
  volume: {value: 2 mm^3, min: 0.5 mm^3, max: 5000 mm^3, description: of each chamber}
  critical: {value: 1600 um^2, min: 500 um^2, description: the largest slit with steady flow (assumed)}
  expanded:
    value: env.temperature*(1 + supply/env.pressure)^(1/env.heat_capacity_ratio - 1)
    unit: K
    description: temperature of the receiver's air once it has expanded to ambient pressure

blocks:
  artery:   {type: pulse_wave, systolic: 120 mmHg, diastolic: 80 mmHg, rate: 60 bpm}
  tissue:   {type: buried_artery, count: 3, offset: (index - 2)*pitch - offset, depth: depth, contact: contact}
  receiver: {type: pressure_source, pressure: supply}
  throttle: {type: orifice, count: 3, diameter: bore}
  chamber:  {type: chamber, count: 3, volume: volume, kind: adiabatic, temperature: expanded, draw: {show: [volume]}}
  skin:     {type: skin_valve, count: 3, critical: critical, kind: adiabatic, temperature: expanded}
  air:      {type: atmosphere}

connections:
  - for i in 1..3: artery -> tissue(i) -> skin(i)
  - for i in 1..3: receiver -- throttle(i) -- chamber(i) -- skin(i) -- air

outputs:
  arterial: {from: artery, unit: mmHg, description: arterial pressure}
  left: {from: chamber(1).p, unit: mmHg, description: reading of the left chamber}
  middle: {from: chamber(2).p, unit: mmHg, description: reading of the middle chamber}
  right: {from: chamber(3).p, unit: mmHg, description: reading of the right chamber}

checks:
  - require: min(skin(i).lift for i in 1..3) > 0
    warn: the skin has shut a chamber, whose reading lags or is clipped

simulation: {stop: 2 s, interval: 0.2 ms, initial: steady}  # rows close enough for a whistle of 2 kHz

measures:
  position: {type: artery_position, of: middle, left: left, right: right, pitch: pitch}
  error: {type: difference, of: middle, against: arterial}

studies:
  across_the_artery:
    type: sweep
    description: The estimate, and the error of the middle chamber, as the pad moves across the artery.
    vary:
      pitch: [1.5 mm, 2 mm]
      offset: {from: -1.25 mm, to: 1.25 mm, points: 11}
    simulation: {stop: 1 s}
  deeper_arteries:
    type: sweep
    description: The estimate is not told the artery's depth, and changes little with it.
    vary:
      depth: [1 mm, 2 mm, 4 mm]
      offset: {from: 0 mm, to: 1.2 mm, points: 7}
    simulation: {stop: 1 s}
    measures: {error: none}

validation:
  default_design:
    source: SciPy, from the paper's eqs. 1, 5 and 7, with the same skin, and Flamant's solution integrated numerically
    measures:
      left_peak: {type: maximum, of: left}
      middle_peak: {type: maximum, of: middle}
      right_peak: {type: maximum, of: right}
    expect:
      - {of: left_peak, value: 77.939 mmHg, tolerance: 0.002 mmHg}
      - {of: middle_peak, value: 116.055 mmHg, tolerance: 0.002 mmHg}
      - {of: right_peak, value: 104.654 mmHg, tolerance: 0.002 mmHg}
      - {of: position.offset, value: 0.5884 mm, tolerance: 0.0005 mm}
      - {of: position.share, value: 92.24 %, tolerance: 0.05 %}
  centred:
    source: symmetry, and the single sensor's mean error from SciPy
    set: {offset: 0}
    expect:
      - {of: position.offset, value: 0, tolerance: 0.0001 mm}
      - {of: error.mean, value: 1.0322 mmHg, tolerance: 0.001 mmHg}
  finds_the_artery:
    description: The tissue's profile is not the bell curve that the estimate takes it for.
    source: the true offset, at the paper's pitches; a bell through three points of the profile is up to 0.03 mm off
    vary:
      pitch: [1.5 mm, 2 mm]
      offset: [-1 mm, -0.5 mm, 0.25 mm, 0.75 mm, 1 mm]
    simulation: &beat {stop: 1 s}
    expect: [{of: position.offset, value: offset, tolerance: 0.05 mm}]
  overshoots_near_an_outer_chamber:
    source: a bell through three points of the profile, in NumPy
    set: {offset: 1.25 mm}
    simulation: *beat
    expect: [{of: position.offset, value: 1.337 mm, tolerance: 0.005 mm}]
  beyond_the_right_chamber:
    source: three points on one flank of the profile do not fix its peak
    vary: {offset: [2 mm, 5 mm]}
    simulation: *beat
    expect: [{of: position.offset, is: none}, {warning: beyond the right sensor}]
  beyond_the_left_chamber:
    source: the same, mirrored
    set: {offset: -3 mm}
    simulation: *beat
    expect: [{of: position.offset, is: none}, {warning: beyond the left sensor}]
  without_a_pulse:
    source: a steady pressure does not tell the artery from the pad's own pressure
    set: {artery: 100 mmHg}
    simulation: {stop: 0.1 s}
    expect: [{of: position.offset, is: none}, {warning: has no pulse}]
