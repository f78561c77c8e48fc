title: Three-channel quartz sphygmograph
description: >
  The aortic wave travels along three arteries, and is partly reflected by the bed at the end of each. Funnels over the
  carotid, radial and femoral arteries pass a share of it to quartz sensors, which discriminators and converters read.
  The paper gives the channel's parts and the resonator. The body and all other values are assumed.
source: Kolpakov, Pidchenko, Taranchuk and Opolska, "Piezoresonance mechanotron in measurements of the human cardiovascular system", 2009, sections 6 and 7

parameters:
  rate: {value: 66 bpm, min: 30 bpm, max: 180 bpm, description: mean heart rate}
  variability: {value: 4 %, description: swing of the rate with the breath}
  wave_speed: {value: 7 m/s, min: 3 m/s, max: 20 m/s, description: in the aorta and the carotid artery}
  arm_speed: {value: 9 m/s, min: 3 m/s, max: 20 m/s, description: in the arm}
  echo_distance: {value: 0.45 m, description: from the heart to where the aorta reflects}
  carotid_path: {value: 0.15 m, description: from the heart}
  radial_path: {value: 0.7 m, description: from the heart}
  femoral_path: {value: 0.65 m, description: from the heart}
  reflection: {value: 0.2, min: 0, max: 0.9, description: of a sharp wave by the beds}
  bed_time: {value: 0.1 s, min: 0 s, description: 'waves slower than this fill a bed, and are reflected more'}
  coupling: {value: 0.1, min: 0.001, max: 1, description: the share of the arterial pressure that reaches a sensor}
  jitter: {value: 0 Hz, min: 0 Hz, description: of an oscillator's frequency in one sample}
  bits: {value: 12, description: of the converters}
  sampling: {value: 2 ms, description: of the converters}
  start: {value: 80 mmHg, description: pressure in the arteries at the start}

types:
  heart_and_aorta:
    description: The pressure at the root of an aorta into which a heart ejects, with the echoes from its far end.
    symbol: {shape: pulse_wave, show: [rate, variability]}
    parameters:
      rate: {unit: Hz}
      variability: {unit: 1}
      wave_speed: {unit: m/s}
      length: {unit: m}
      reflection: {unit: 1, description: of a sharp wave}
      initial: {unit: Pa}
      stroke_volume: 70 mL
      diameter: 28 mm
      resistance: {value: 1.15 mmHg*s/mL, description: of the whole circulation}
      compliance: {value: 1 mL/mmHg, description: beyond the aorta}
    blocks:
      heart: {type: ejection, rate: rate, variability: variability, stroke_volume: stroke_volume}
      valve: {type: hydraulic_flow_source}
      aorta: {type: transmission_line, length: length, diameter: diameter, wave_speed: wave_speed, initial: initial}
      body:  {type: windkessel, resistance: resistance, compliance: compliance, initial: initial,
              impedance: 1060 kg/m^3*wave_speed/(pi/4*diameter^2)*(1 + reflection)/(1 - reflection)}
    connections:
      - heart -> valve
      - valve -- aorta -- body
    outputs:
      y: {from: valve.a.p, unit: Pa}

  bed:
    description: The vessels beyond an artery, as a Windkessel that is scaled to it.
    symbol: {shape: elastic_volume, text: RC, show: []}
    parameters:
      diameter: {unit: m, description: of the artery}
      wave_speed: {unit: m/s, description: in the artery}
      reflection: {unit: 1, description: of a sharp wave}
      time: {unit: s, description: the artery's impedance times the bed's compliance}
      initial: {unit: Pa}
      impedance: {value: 1060 kg/m^3*wave_speed/(pi/4*diameter^2), description: of the artery}
    ports: {a: hydraulic}
    blocks:
      load: {type: windkessel, impedance: impedance*(1 + reflection)/(1 - reflection), resistance: 8*impedance,
             compliance: time/impedance, initial: initial}
    connections: [a -- load]
    outputs:
      p: {from: load.p, unit: Pa}

  channel:
    description: A funnel, a quartz sensor in its oscillator, a discriminator and a converter, calibrated at 80 and 120 mmHg.
    symbol: {shape: resonator, show: []}
    parameters:
      coupling: {unit: 1}
      jitter: {unit: Hz}
      seed: {unit: 1}
      bits: {unit: 1}
      sampling: {unit: s}
      x0: {value: 0.1 mm, description: gap at rest}
      give: {value: 0.06 mm/300 mmHg, description: of the membrane}
      # What the calibration finds, with the resonator's a = 0.036911 mm.
      f_80: 10 MHz*sqrt(1 + 6.29e-3/(1 + 1661 mm/45000/(x0 - give*coupling*80 mmHg)))
      f_120: 10 MHz*sqrt(1 + 6.29e-3/(1 + 1661 mm/45000/(x0 - give*coupling*120 mmHg)))
    inputs:
      u: {unit: Pa}
    blocks:
      funnel:   {type: gain, gain: coupling}
      membrane: {type: gain, gain: give, draw: {shape: membrane, show: []}}
      gap:      {type: electrode_gap, gap: x0}
      quartz:   {type: gap_resonator}
      noise:    {type: noise, rms: jitter, period: sampling, seed: seed, draw: {show: [rms]}}
      add:      {type: sum, signs: ++}
      # 8 mV/mmHg, with 0 V at 100 mmHg.
      detector: {type: discriminator, centre: (f_80 + f_120)/2, slope: 0.32 V/(f_120 - f_80), draw: {show: []}}
      adc:      {type: adc, bits: bits, min: -0.85 V, max: 1.65 V, period: sampling, draw: {show: [bits, period]}}
      scale:    {type: two_point_calibration, raw: [2^bits*0.69/2.5, 2^bits*1.01/2.5], values: [80 mmHg, 120 mmHg]}
    connections:
      - u -> funnel -> membrane -> gap -> quartz -> add.in1
      - noise -> add.in2
      - add -> detector -> adc -> scale
    outputs:
      y: {from: scale, unit: Pa}
    checks:
      - {require: detector > -0.85 V and detector < 1.65 V, warn: 'the pressure is beyond the range of the converter, so the wave is clipped'}

blocks:
  artery: {type: heart_and_aorta, rate: rate, variability: variability, wave_speed: wave_speed, length: echo_distance,
           reflection: reflection, initial: start}
  root:   {type: hydraulic_pressure_source}

  neck:   {type: transmission_line, length: carotid_path, diameter: 7 mm, wave_speed: wave_speed, initial: start,
           draw: &line {show: [length, wave_speed]}}
  arm:    {type: transmission_line, length: radial_path, diameter: 4 mm, wave_speed: arm_speed, initial: start, draw: *line}
  trunk:  {type: transmission_line, length: femoral_path, diameter: 16 mm, wave_speed: wave_speed, initial: start, draw: *line}

  head:   {type: bed, diameter: 7 mm, wave_speed: wave_speed, reflection: reflection, time: bed_time, initial: start}
  hand:   {type: bed, diameter: 4 mm, wave_speed: arm_speed, reflection: reflection, time: bed_time, initial: start}
  legs:   {type: bed, diameter: 16 mm, wave_speed: wave_speed, reflection: reflection, time: bed_time, initial: start}

  channel_1: {type: channel, seed: 1, coupling: coupling, jitter: jitter, bits: bits, sampling: sampling}
  channel_2: {type: channel, seed: 2, coupling: coupling, jitter: jitter, bits: bits, sampling: sampling}
  channel_3: {type: channel, seed: 3, coupling: coupling, jitter: jitter, bits: bits, sampling: sampling}

connections:
  - artery -> root
  - root -- neck -- head
  - root -- arm -- hand
  - root -- trunk -- legs
  - head -> channel_1
  - hand -> channel_2
  - legs -> channel_3

checks:
  # Ejection takes 0.35 of a beat, and its end hides an echo that comes just before it.
  - require: 2*echo_distance/wave_speed*rate < 0.28
    warn: the aorta's echo returns as ejection ends or later, so the contour cannot time it, and it may pass for a beat

outputs:
  aortic: {from: artery, unit: mmHg, description: true pressure at the root}
  carotid: {from: channel_1, unit: mmHg}
  radial: {from: channel_2, unit: mmHg}
  femoral: {from: channel_3, unit: mmHg}

simulation: {stop: 15 s, interval: 2 ms}

measures:
  pulse: {type: beats, of: radial, after: 3 s}
  contour: {type: pulse_contour, of: carotid, after: 3 s}
  pwv: {type: pulse_wave_velocity, of: femoral, against: carotid, distance: femoral_path - carotid_path, after: 3 s}
  intervals: {type: interval_variability, of: carotid, after: 3 s}
  central: {type: blind_identification, of: carotid, against: femoral, after: 3 s}
  central_error: {type: difference, of: central, against: aortic}

studies:
  stiffness:
    type: sweep
    description: In a stiffer aorta the echo returns sooner, and adds more to the systolic peak.
    vary:
      wave_speed: [5 m/s, 6 m/s, 7 m/s, 8 m/s, 10 m/s]
    simulation: {stop: 9 s}
    measures: {pulse: none, intervals: none, central: none, central_error: none}
  electronics:
    type: sweep
    description: What the oscillator's jitter and the converter's bits leave of the measures.
    vary:
      bits: [8, 12]
      jitter: [0 Hz, 0.3 Hz, 1 Hz, 3 Hz]
    simulation: {stop: 9 s}
    measures: {pulse: none}

validation:
  steady_waves:
    description: A reading may differ by half a code and the channel's bend, together 0.1 mmHg.
    source: the periodic solution by NumPy's FFT, from the input impedance and the transfer function of each line and its load
    set: {rate: 60 bpm, variability: 0, start: 72 mmHg}
    simulation: {stop: 12 s}
    measures:
      pulse: {type: beats, of: radial, after: 7.5 s}
      contour: {type: pulse_contour, of: carotid, after: 7.5 s}
      central: none
      central_error: none
      lines: {type: harmonics, of: femoral, fundamental: 1 Hz, after: 8 s}
    expect:
      - {of: aortic, at: 11.2 s, value: 106.000 mmHg, tolerance: 0.01 mmHg}
      - {of: aortic, at: 11.6 s, value: 88.412 mmHg, tolerance: 0.01 mmHg}
      - {of: carotid, at: 11.2 s, value: 107.010 mmHg, tolerance: 0.1 mmHg}
      - {of: radial, at: 11.2 s, value: 109.648 mmHg, tolerance: 0.1 mmHg}
      - {of: femoral, at: 11.2 s, value: 107.193 mmHg, tolerance: 0.1 mmHg}
      - {of: femoral, at: 11.6 s, value: 82.971 mmHg, tolerance: 0.1 mmHg}
      - {of: pulse.systolic, value: 118.000 mmHg, tolerance: 0.3 mmHg}
      - {of: pulse.diastolic, value: 69.613 mmHg, tolerance: 0.3 mmHg}
      - {of: pulse.mean, value: 89.990 mmHg, tolerance: 0.1 mmHg}
      - {of: lines.amplitude, value: 18.7775 mmHg, tolerance: 0.05 mmHg}
      - {of: contour.notch_time, value: 367.6 ms, tolerance: 2 ms}
      - {of: contour.augmentation_index, value: 16.70 %, tolerance: 1 %}
  velocity_and_return_time:
    description: From 9 m/s at 45 bpm, and at 14 m/s, the echo makes the steepest part of the femoral upstroke.
    source: the lines' own wave speed, and the round trip of the aorta
    vary: {rate: [45 bpm, 66 bpm], wave_speed: [5 m/s, 7 m/s, 9 m/s, 14 m/s]}
    simulation: {stop: 9 s}
    measures: {pulse: none, intervals: none, central: none, central_error: none}
    expect:
      - {of: pwv.velocity, value: wave_speed, tolerance: 1 %}
      - {of: contour.return_time, value: 2*echo_distance/wave_speed, tolerance: 2 ms}
  strong_late_echo:
    description: The echo rises in diastole, nearly as far as the beat did.
    source: the heart's own rate, and the lines' wave speed
    set: {reflection: 0.1, rate: 90 bpm, wave_speed: 5 m/s}
    simulation: {stop: 12 s}
    measures: {pulse: {type: beats, of: carotid, after: 3 s}, contour: none, intervals: none, central: none, central_error: none}
    expect:
      - {of: pulse.rate, value: rate, tolerance: 0.5 bpm}
      - {of: pulse.rejected, value: 0, tolerance: 0}
      - {of: pwv.velocity, value: wave_speed, tolerance: 1 %}
  rate_and_variability:
    source: the 12 intervals from 3.650 to 14.565 s between the times at which the heart's phase is whole, by SciPy's brentq
    expect:
      - {of: intervals.count, value: 12, tolerance: 0}
      - {of: intervals.mean, value: 909.63 ms, tolerance: 0.2 ms}
      - {of: intervals.sdnn, value: 25.59 ms, tolerance: 0.3 ms}
      - {of: intervals.rmssd, value: 30.88 ms, tolerance: 0.3 ms}
      - {of: pulse.rate, value: rate, tolerance: 0.1 bpm}
  artefact:
    description: The radial funnel is knocked in the diastole of one beat.
    source: the levels of the steady waves above
    set: {rate: 60 bpm, variability: 0, start: 72 mmHg, channel_2.u: 'hand.p + 120 mmHg*exp(-((t - 8.7 s)/40 ms)^2)'}
    simulation: {stop: 13 s}
    measures: {pulse: {type: beats, of: radial, after: 5.5 s},
               contour: none, pwv: none, intervals: none, central: none, central_error: none}
    expect:
      - {of: pulse.rejected, min: 1}
      - {of: pulse.rate, value: 60 bpm, tolerance: 0.1 bpm}
      - {of: pulse.systolic, value: 118.000 mmHg, tolerance: 0.3 mmHg}
  channel_curve:
    description: The funnel keeps the sensor on a tenth of its range, so the discriminator needs no linearising. The tolerance is half a code.
    source: the paper's eq. 6, read along the line through 80 and 120 mmHg
    set: {channel_1.u: 1000 mmHg/s*t}
    simulation: {stop: 0.4 s}
    measures: {pulse: none, contour: none, pwv: none, intervals: none, central: none, central_error: none}
    expect:
      - {of: carotid, at: 0.08 s, value: 80 mmHg, tolerance: 0.039 mmHg}
      - {of: carotid, at: 0.12 s, value: 120 mmHg, tolerance: 0.039 mmHg}
      - {of: carotid, at: 0.2 s, value: 80 mmHg + 120 mmHg*(0.136911 - 0.0024)/(0.136911 - 0.004), tolerance: 0.039 mmHg}
      - {warning: clipped}
  channel_resolution:
    description: The pressure rises by one code. At the sensor that is 0.0076 mmHg, within the paper's 0.05 mmHg.
    source: 2.5 V in 4096 codes, at 8 mV/mmHg
    set: {channel_1.u: 100 mmHg + 0.0763 mmHg*t/0.1 s}
    simulation: {stop: 0.1 s}
    measures: {pulse: none, contour: none, pwv: none, intervals: none, central: none, central_error: none,
               step: {type: peak_to_peak, of: carotid}}
    expect: [{of: step, value: 2.5 V/4096/(8 mV/mmHg), tolerance: 0.001 %, max: 0.05 mmHg/coupling}]
  blind_identification_of_fir_channels:
    description: Two FIR filters of the aortic wave stand in for the arteries, and the channels are made all but ideal.
    source: without noise the cross relation fixes such filters, so the input must come back
    set:
      channel_1.u: 0.6*artery + 0.3*delay(artery, 10 ms, start) - 0.1*delay(artery, 20 ms, start) + 0.2*delay(artery, 30 ms, start)
      channel_3.u: 0.2*artery + 0.3*delay(artery, 10 ms, start) + 0.7*delay(artery, 20 ms, start) - 0.2*delay(artery, 30 ms, start)
      coupling: 0.001
      bits: 24
      sampling: 10 ms
    simulation: {stop: 9 s, interval: 10 ms}
    measures: {pulse: none, contour: none, pwv: none, intervals: none}
    expect:
      - {of: central.channels, is: fir}
      - {of: central.order, value: 3, tolerance: 0}
      - {of: central_error.largest, max: 0.1 mmHg}
  blind_identification_through_the_arteries:
    description: >
      These arteries are tubes such as the measure assumes, so the aortic wave must come back at its own time, within
      what a reading may differ by. In RMS the carotid wave is 2.00 mmHg away from it, and the radial 8.00 mmHg.
    source: the periodic solution above
    set: {rate: 60 bpm, variability: 0, start: 72 mmHg}
    simulation: {stop: 12 s}
    measures:
      pulse: none
      contour: none
      pwv: none
      intervals: none
      central: {type: blind_identification, of: carotid, against: femoral, after: 6 s}
      central_error: {type: difference, of: central, against: aortic}
      far: {type: blind_identification, of: radial, against: femoral, after: 6 s}
      far_error: {type: difference, of: far, against: aortic}
    expect:
      - {of: central_error.rms, max: 0.1 mmHg}
      - {of: central.systolic, value: 106.295 mmHg, tolerance: 0.3 mmHg}
      - {of: far_error.rms, max: 0.1 mmHg}
      - {of: far.systolic, value: 106.295 mmHg, tolerance: 0.3 mmHg}
