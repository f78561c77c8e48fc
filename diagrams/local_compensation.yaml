title: Blood pressure sensor with local compensation
description: >
  A receiver feeds a tiny chamber through a throttle. The skin over the artery closes the chamber's opening until the
  chamber reaches arterial pressure, and then lets air escape under the pad, so the chamber's pressure is the reading.
  Assumed, as the paper is silent: the skin's mass, stiffness and damping, the width of the slit, its critical area,
  air at 20 degC in the receiver, and the shape of the pulse.
source: Antsiperov and Mansurov, "Pneumatic sensor for continuous noninvasive measurement of arterial pressure"

parameters:
  supply: {value: 290 mmHg, min: 50 mmHg, max: 600 mmHg, description: gauge pressure in the receiver}
  bore: {value: 28.3 um, min: 5 um, max: 60 um, description: of the throttle}
  volume: {value: 2 mm^3, min: 0.5 mm^3, max: 5000 mm^3, description: of the chamber}
  critical: {value: 1600 um^2, min: 500 um^2, description: the largest slit with steady flow (assumed)}
  systolic: {value: 120 mmHg, description: highest arterial pressure}
  diastolic: {value: 80 mmHg, description: lowest arterial pressure}
  rate: {value: 60 bpm, description: heart rate}
  kind:
    value: adiabatic
    choices: [adiabatic, isothermal]
    description: the air cools as it expands, as in the paper, or the chamber's walls keep it at ambient temperature
  inlet: {value: pi/4*bore^2, unit: um^2, description: area of the throttle}
  expanded:
    value: env.temperature*(if kind == adiabatic then (1 + supply/env.pressure)^(1/env.heat_capacity_ratio - 1) else 1)
    unit: K
    description: temperature of the receiver's air once it has expanded to ambient pressure

blocks:
  receiver: {type: pressure_source, pressure: supply}
  throttle: {type: orifice, diameter: bore}
  chamber:  {type: chamber, volume: volume, kind: kind, temperature: expanded, draw: {show: [volume, kind]}}
  skin:     {type: skin_valve, critical: critical, kind: kind, temperature: expanded}
  air:      {type: atmosphere}
  artery:   {type: pulse_wave, systolic: systolic, diastolic: diastolic, rate: rate}

connections:
  - receiver -- throttle -- chamber -- skin -- air
  - artery -> skin

outputs:
  arterial: {from: artery, unit: mmHg, description: arterial pressure}
  reading: {from: chamber.p, unit: mmHg, description: pressure in the chamber}
  area_ratio: {from: skin.slit/inlet, description: the area of the slit over that of the throttle}
  flow: {from: throttle.q, unit: mg/s, description: air drawn from the receiver}

checks:
  - {require: artery < supply, warn: 'arterial pressure is above the supply, so the reading is clipped'}
  - require: skin.lift > 0 or artery > 0.99*supply
    warn: the skin has shut, so the reading lags; a smaller chamber or a wider throttle fills faster

simulation: {stop: 2 s, interval: 0.2 ms, initial: steady}  # rows close enough for a whistle of 2 kHz

measures:
  error: {type: difference, of: reading, against: arterial, max: {largest: 2 mmHg}}
  highest: {type: maximum, of: reading}
  lowest: {type: minimum, of: reading}

studies:
  chamber_size:
    type: sweep
    description: A chamber that is too large cannot fill as fast as the pulse rises.
    vary:
      bore: [20 um, 24 um, 28.3 um]
      volume: {from: 20 mm^3, to: 1000 mm^3, points: 16, spacing: log}
    simulation: {stop: 1 s}
    measures: {highest: none, lowest: none}
  headroom:
    type: sweep
    description: The peaks are cut off at the receiver's pressure, and a large chamber rounds them before that.
    vary:
      volume: [2 mm^3, 200 mm^3]
      supply: {from: 100 mmHg, to: 170 mmHg, points: 15}
    simulation: {stop: 1 s}
    measures: {lowest: none}
  outlet_area:
    type: sweep
    description: The paper's Fig. 5. The slit narrows as the pressure rises.
    vary:
      supply: [220 mmHg, 250 mmHg, 290 mmHg]
      diastolic: {from: 50 mmHg, to: 210 mmHg, points: 17}
    set: {artery: diastolic}
    simulation: {stop: 10 ms}
    measures:
      ratio: {type: final, of: area_ratio}
      error: none
      highest: none
      lowest: none
  lowest_pressure:
    type: sweep
    description: The paper's Fig. 6. Arterial pressure falls until the slit passes its critical area.
    vary:
      critical: [1200 um^2, 1600 um^2, 2000 um^2]
      bore: {from: 20 um, to: 34 um, points: 8}
    set: {artery: 150 mmHg*exp(-t/0.1 s)}
    simulation: {stop: 0.5 s}
    measures: &onset
      onset: {type: crossing, of: reading, against: area_ratio, level: critical/inlet}
      error: none
      highest: none
      lowest: none

# "SciPy" is a separate program, written from the paper's eqs. 1, 5 and 7 and the same assumed skin.
validation:
  tracking:
    description: The reading is about 1 mmHg high, which is what it takes to lift the assumed skin.
    source: SciPy
    expect:
      - {of: error.mean, value: 1.0322 mmHg, tolerance: 0.001 mmHg}
      - {of: error.largest, value: 1.1537 mmHg, tolerance: 0.001 mmHg}
  tracking_with_slack_skin:
    source: the paper's premise that the two pressures are equal
    set: {skin.stiffness: 0}
    expect: [{of: error.largest, max: 0.01 mmHg}]

  inlet_speed_and_flow:
    description: At 1050 and 900 mmHg absolute. The paper's density of 1.5 kg/m^3 needs a receiver at 291.2 K.
    source: the paper's eq. 5; it rounds the results to 160 m/s and a bore of 0.03 mm
    set: {artery: 140 mmHg, skin.stiffness: 0, env.temperature: 291.22 K}
    simulation: &still {stop: 10 ms}
    expect:
      - {of: chamber.density, at: 10 ms, value: 1.5 kg/m^3, tolerance: 0.0005 kg/m^3}
      - {of: throttle.q/chamber.density/inlet, at: 10 ms, value: 158.8 m/s, tolerance: 0.05 m/s}
      - {of: throttle.q/chamber.density, at: 10 ms, value: 0.1 cm^3/s, tolerance: 0.2 %}
  throttle_area:
    source: 0.1 cm^3/s over the speed of eq. 5 is 6.30e-6 cm^2; the paper has 6.25e-6, from 160 m/s
    set: {bore: sqrt(4/pi*6.30e-6 cm^2), artery: 140 mmHg, skin.stiffness: 0, env.temperature: 291.22 K}
    simulation: *still
    expect: [{of: throttle.q/chamber.density, at: 10 ms, value: 0.1 cm^3/s, tolerance: 0.08 %}]
  area_ratio:
    description: Arterial pressure is held at 40, 80, 120, 160 and 200 mmHg in turn.
    source: the first form of the paper's eq. 10
    set: {artery: 40 mmHg*(1 + floor(t/20 ms)), skin.stiffness: 0, critical: 1 mm^2}
    simulation: {stop: 99 ms}
    expect:
      - {of: area_ratio, at: 19 ms, value: 2.4445, tolerance: 0.0001}
      - {of: area_ratio, at: 39 ms, value: 1.6414, tolerance: 0.0001}
      - {of: area_ratio, at: 59 ms, value: 1.2473, tolerance: 0.0001}
      - {of: area_ratio, at: 79 ms, value: 0.9756, tolerance: 0.0001}
      - {of: area_ratio, at: 99 ms, value: 0.7489, tolerance: 0.0001}
      - {warning: the skin has shut}
  area_ratio_of_warm_air:
    source: eq. 10 times the root of the ratio of the temperatures, which is (1050/800)^(1/7)
    set: {kind: isothermal, artery: 40 mmHg, skin.stiffness: 0, critical: 1 mm^2}
    simulation: *still
    expect: [{of: area_ratio, at: 10 ms, value: 2.4445*(1050/800)^(1/7), tolerance: 0.0001}]

  time_constant:
    description: A step of 0.1 mmHg. The assumed skin rings after it.
    source: the paper measured under 1 ms; the values are from SciPy
    set: {artery: 100 mmHg + 0.1 mmHg*(t >= 1 ms)}
    simulation: {stop: 8 ms, interval: 2 us, rtol: 1e-8}
    measures:
      lag: {type: time_constant, of: reading}
      overshoot: {type: overshoot, of: reading}
      settling: {type: settling_time, of: reading, after: 1 ms}
    expect:
      - {of: lag, max: 1 ms}
      - {of: lag, value: 88.2 us, tolerance: 1 us}
      - {of: overshoot, value: 47.3 %, tolerance: 0.2 %}
      - {of: settling, value: 1.806 ms, tolerance: 0.01 ms}

  # This bore passes the paper's 0.1 cm^3/s at its mean pressure of 100 mmHg. Its front rises at 400 mmHg/s.
  filling_rate:
    description: A jump from 99 mmHg shuts the skin, and 301 mm^3 then fills at just the rate of the front.
    source: the paper's U = k P Q/(dP/dt), with the absolute pressure of 860 mmHg
    set: {volume: 301 mm^3, bore: 26.544 um, artery: 99 mmHg + 10 mmHg*(t >= 1 ms), skin.stiffness: 0}
    simulation: {stop: 4 ms}
    expect:
      - {of: der(chamber.p), at: 3.5 ms, value: 400 mmHg/s, tolerance: 0.2 %}
      - {warning: the skin has shut}
  filling_rate_of_warm_air:
    source: the same mass flow at ambient temperature, which gives (1050/860)^(2/7)/1.4 of that rate
    set: {kind: isothermal, volume: 301 mm^3, bore: 26.544 um, artery: 99 mmHg + 10 mmHg*(t >= 1 ms), skin.stiffness: 0}
    simulation: {stop: 5 ms}
    expect:
      - {of: der(chamber.p), at: 4.3 ms, value: 400 mmHg/s*(1050/860)^(2/7)/1.4, tolerance: 0.2 %}
      - {warning: the skin has shut}
  follows_below_301_mm3:
    description: The skin stays open all along the front, so the reading is never low.
    source: the same limit, which is 290 mm^3 at the top of the front
    vary: {volume: [35 mm^3, 280 mm^3]}
    set: {bore: 26.544 um, artery: 80 mmHg + 400 mmHg/s*t}
    simulation: &rise {stop: 0.1 s}
    measures:
      narrowest: {type: minimum, of: area_ratio}
    expect:
      - {of: narrowest, min: 0.01}
      - {of: reading, at: 0.1 s, min: 120 mmHg, max: 121 mmHg}
  starts_to_lag_at_301_mm3:
    source: SciPy
    set: {volume: 301 mm^3, bore: 26.544 um, artery: 80 mmHg + 400 mmHg/s*t}
    simulation: *rise
    expect:
      - {of: reading, at: 0.1 s, value: 119.654 mmHg, tolerance: 0.005 mmHg}
      - {warning: the skin has shut}
  lags_at_twice_that:
    source: SciPy; it covers about half of the front
    set: {volume: 602 mm^3, bore: 26.544 um, artery: 80 mmHg + 400 mmHg/s*t}
    simulation: *rise
    expect:
      - {of: reading, at: 0.1 s, value: 100.818 mmHg, tolerance: 0.005 mmHg}
      - {warning: the skin has shut}
  lags_above_35_mm3:
    source: the paper's limit of 35 mm^3
    not_reproduced: The paper puts gauge pressure into the adiabatic law. Absolute pressure gives 301 mm^3.
    set: {volume: 70 mm^3, bore: 26.544 um, artery: 80 mmHg + 400 mmHg/s*t}
    simulation: *rise
    expect: [{of: reading, at: 0.1 s, max: 119 mmHg}]

  peaks_flatten_near_the_supply:
    description: With 5 mmHg to spare the slit all but closes at the peak, and the reading loses its offset there.
    source: the paper warns of distorted peaks; the value is from SciPy
    set: {supply: 125 mmHg}
    simulation: {stop: 1 s}
    expect: [{of: highest, value: 120.1537 mmHg, tolerance: 0.001 mmHg}]
  peaks_clip_at_the_supply:
    source: no air flows in once the chamber is at the receiver's pressure
    vary: {supply: [100 mmHg, 115 mmHg]}
    simulation: {stop: 1 s}
    expect:
      - {of: highest, value: supply, tolerance: 0.01 mmHg}
      - {of: error.largest, value: systolic - supply, tolerance: 0.01 mmHg}
      - {warning: the reading is clipped}

  whistles_below_the_lowest_pressure:
    description: Arterial pressure falls from 45 to 30 mmHg, and stays there.
    source: the paper's Fig. 4 shows such a whistle; its size and pitch are from SciPy, and rest on the assumed skin
    set: {artery: 'max(45 mmHg - 1500 mmHg/s*t, 30 mmHg)'}
    simulation: &fine {stop: 0.1 s, interval: 10 us}
    measures:
      swing: {type: peak_to_peak, of: reading, after: 50 ms}
      tone: {type: spectrum, of: reading, after: 50 ms}
    expect:
      - {of: swing, value: 3.350 mmHg, tolerance: 0.01 mmHg}
      - {of: tone.frequency, value: 1977 Hz, tolerance: 3 Hz}
      - {warning: the flow is unsteady}
  a_smaller_throttle_is_quiet:
    source: the paper's eq. 11, by which this bore is steady down to 23 mmHg
    set: {bore: 25 um, artery: 'max(45 mmHg - 1500 mmHg/s*t, 30 mmHg)'}
    simulation: *fine
    measures:
      swing: {type: peak_to_peak, of: reading, after: 50 ms}
    expect: [{of: swing, max: 0.001 mmHg}]
  lowest_pressure:
    description: Each throttle is sized to turn unsteady at the diastolic pressure, and the artery falls through that.
    source: the paper's eq. 11
    vary: {diastolic: [10 mmHg, 20 mmHg, 40 mmHg, 80 mmHg]}
    set:
      bore: >
        sqrt(4/pi*critical*(1 + diastolic/760 mmHg)^(-5/7)
        * sqrt(((1 + diastolic/760 mmHg)^(2/7) - 1)/((1050/760)^(2/7) - (1 + diastolic/760 mmHg)^(2/7))))
      artery: diastolic - 4 mmHg*t/0.2 s
    simulation: {stop: 0.2 s}
    measures: *onset
    expect:
      - {of: onset.value, value: diastolic, tolerance: 0.1 mmHg}
      - {warning: the flow is unsteady}
