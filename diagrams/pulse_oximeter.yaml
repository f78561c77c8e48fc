title: Pulse oximeter on a finger
description: >
  Red and infrared flashes cross a finger whose arteries swell with each beat. The reading comes from the ratio of the two
  pulses in the converters' counts, through a calibration for nominal blood. The layers, the flashes and the LEDs' spectra are
  the paper's; scattering, the bloodless layer's absorption and the electronics are assumed.
source: Sobotnicki, Markiewicz and Gertych, "A laboratory stand for testing of pulse oximeters"
import: [parts/oximeter.yaml]

parameters:
  saturation: {value: 97 %, min: 0 %, max: 100 %, description: of the arterial blood}
  rate: {value: 72 bpm, min: 0 bpm, description: of the pulse}
  shape: {value: sine, choices: [sine, arterial], description: of the pulse}
  swelling: {value: 0.01 cm, min: 0 cm, description: greatest thickness of the arterial blood}
  haematocrit: {value: 45 %, min: 0 %, max: 100 %}
  thickness: {value: 0.97 cm, min: 0 cm, description: of the bloodless layer}
  absorption: {value: 0.3 cm^-1, min: 0 cm^-1, description: of the bloodless layer}
  anisotropy: {value: 0.9, min: -1, max: 1, description: of the bloodless layer}
  red_wavelength: {value: 658 nm, min: 600 nm, max: 1000 nm, description: of the LED; the calibration stays that for 658 nm}
  infrared_wavelength: {value: 940 nm, min: 600 nm, max: 1000 nm, description: of the LED; the calibration stays that for 940 nm}
  red_width: {value: 20 nm, min: 0 nm, description: of its spectrum}
  infrared_width: {value: 30 nm, min: 0 nm, description: of its spectrum}
  light: {value: flashing, choices: [flashing, averaged], description: averaged light has no flashes and serves sweeps}

types:
  heart:
    description: A pulse that spans zero to one.
    symbol: pulse_wave
    parameters:
      rate: {unit: Hz}
      shape: {choices: [sine, arterial]}
    blocks:
      wave: {type: pulse_wave, rate: rate, diastolic: 0 Pa, systolic: 1 Pa}
    outputs:
      y: {from: 'if shape == sine then (sin(2*pi*rate*t) + 1)/2 else max(wave/1 Pa, 0)'}

blocks:
  pulse:    {type: heart, rate: rate, shape: shape}
  oxygen:   {type: constant, value: saturation}
  arteries: {type: gain, gain: swelling}
  finger:   {type: tissue, wavelengths: oximeter.wavelengths, widths: oximeter.widths, haematocrit: haematocrit,
             thickness: thickness, absorption: absorption, anisotropy: anisotropy,
             draw: {show: [haematocrit, thickness, absorption, anisotropy]}}
  oximeter: {type: oximeter, light: light, wavelengths: [red_wavelength, infrared_wavelength],
             widths: [red_width, infrared_width], rated: [658 nm, 940 nm], draw: {show: [light, flash_rate, flash_width]}}

connections:
  - pulse -> arteries -> finger.arterial
  - oxygen -> finger.saturation
  - oximeter.red_out -> finger.in1
  - oximeter.infrared_out -> finger.in2
  - finger.out1 -> oximeter.red_in
  - finger.out2 -> oximeter.infrared_in

outputs:
  red: {from: oximeter.red, description: in counts}
  infrared: {from: oximeter.infrared, description: in counts}
  sao2: {from: oxygen, unit: '%', description: 'the true saturation, only to score the reading'}

simulation: {stop: 10 s, interval: 10 ms}

measures:
  reading: {type: spo2, red: red, infrared: infrared, after: 0.25 s, intercept: oximeter.calibration.intercept,
            slope: oximeter.calibration.slope, divisor: oximeter.calibration.divisor}
  error: {type: difference, of: reading, against: sao2}

studies:
  red_wavelength:
    type: sweep
    description: A red LED that differs from the one that was calibrated.
    set: &averaged {light: averaged}
    vary:
      red_wavelength: {from: 642 nm, to: 674 nm, points: 9}
      saturation: &levels [70 %, 85 %, 97 %]
  infrared_wavelength:
    type: sweep
    set: *averaged
    vary:
      infrared_wavelength: {from: 900 nm, to: 970 nm, points: 8}
      saturation: *levels
  haematocrit:
    type: sweep
    set: *averaged
    vary:
      haematocrit: {from: 25 %, to: 65 %, points: 9}
      saturation: *levels
  thickness:
    type: sweep
    description: Without noise here and below, as one draw of it would look like a trend.
    set: &quiet {light: averaged, oximeter.noise: 0}
    vary:
      thickness: {from: 0.5 cm, to: 1.5 cm, points: 6}
      saturation: *levels
  absorption:
    type: sweep
    description: Dimmer light matters only through the electronics, here an offset.
    set: {light: averaged, oximeter.noise: 0, saturation: 85 %}
    vary:
      absorption: {from: 0 cm^-1, to: 4 cm^-1, points: 9}
      oximeter.offset: [-0.1 mV, 0 mV, 0.1 mV]
  anisotropy:
    type: sweep
    set: *quiet
    vary:
      anisotropy: {from: 0.84, to: 0.94, points: 6}
      saturation: *levels

validation:
  haemoglobin_alone:
    description: Packed cells that do not scatter, in light of two pure colours. The measure's own curve must undo the block's.
    source: Beer and Lambert's law with Prahl's extinctions
    vary: {saturation: *levels}
    set: {light: averaged, red_wavelength: 660 nm, red_width: 0 nm, infrared_width: 0 nm, haematocrit: 100 %,
          finger.blood_scattering: 0, oximeter.noise: 0, oximeter.bits: 32}
    measures:
      reading: none
      error: none
      theory: {type: spo2, red: red, infrared: infrared, after: 0.5 s}
    expect:
      - {of: theory.ratio, value: 'lookup([70 %, 85 %, 97 %], [1.12654, 0.66523, 0.33946], saturation)', tolerance: 0.00002}
      - {of: theory.saturation, value: saturation, tolerance: 0.001 %}
      - {warning: theoretical curve}
  whole_finger:
    source: &scipy SciPy, with the full spectra of Prahl and Segelstein and 2001 wavelengths for each LED
    vary: {saturation: *levels}
    simulation: {stop: 4 s}
    expect: &whole
      - {of: reading.ratio, value: 'lookup([70 %, 85 %, 97 %], [1.10909, 0.73682, 0.46717], saturation)', tolerance: 0.3 %}
      - {of: reading.saturation, value: saturation, tolerance: 0.5 %}
  whole_finger_averaged:
    source: *scipy
    vary: {saturation: *levels}
    set: *averaged
    expect: *whole
  rates_of_an_arterial_pulse:
    source: the paper's range, and SciPy
    vary: {rate: [50 bpm, 85 bpm, 140 bpm, 200 bpm]}
    set: {light: averaged, shape: arterial}
    expect:
      - {of: reading.rate, value: rate, tolerance: 0.2 bpm}
      - {of: reading.saturation, value: 96.72 %, tolerance: 0.1 %}
  red_wavelength:
    source: *scipy
    vary: {red_wavelength: [648 nm, 668 nm]}
    set: &low {light: averaged, saturation: 70 %}
    expect: [{of: error.mean, value: 'if red_wavelength < 658 nm then -5.74 % else 4.15 %', tolerance: 0.15 %}]
  infrared_wavelength:
    source: *scipy
    vary: {infrared_wavelength: [920 nm, 960 nm]}
    set: *low
    expect: [{of: error.mean, value: 'if infrared_wavelength < 940 nm then 0.07 % else -2.18 %', tolerance: 0.15 %}]
  haematocrit:
    source: *scipy
    vary: {haematocrit: [25 %, 65 %]}
    set: *low
    expect: [{of: error.mean, value: 'if haematocrit < 45 % then 1.28 % else -1.14 %', tolerance: 0.15 %}]
  thickness:
    source: *scipy
    set: {light: averaged, saturation: 70 %, thickness: 1.5 cm, oximeter.noise: 0, oximeter.bits: 32}
    expect: [{of: error.mean, value: -0.21 %, tolerance: 0.15 %}]
  anisotropy:
    source: *scipy
    set: {light: averaged, saturation: 70 %, anisotropy: 0.8, oximeter.noise: 0, oximeter.bits: 32}
    expect: [{of: error.mean, value: -0.13 %, tolerance: 0.15 %}]
  absorption_with_an_offset:
    source: *scipy
    vary: {oximeter.offset: [-0.1 mV, 0 mV, 0.1 mV]}
    set: {light: averaged, saturation: 85 %, absorption: 4 cm^-1, oximeter.noise: 0, oximeter.bits: 32}
    expect: [{of: error.mean, value: 'lookup([-0.1 mV, 0 mV, 0.1 mV], [-1.95 %, -0.31 %, 1.16 %], oximeter.offset)', tolerance: 0.15 %}]
  ambient_light_is_removed:
    description: Six times the red light that comes through, with the flicker of mains.
    source: the same reading as without it, from SciPy
    set: {oximeter.ambient: 30 uW + 3 uW*sin(2*pi*100 Hz*t)}
    simulation: {stop: 4 s}
    expect: [{of: reading.saturation, value: 96.72 %, tolerance: 0.1 %}]
  slow_amplifier:
    description: >
      A lag of 100 us leaves a = exp(-0.4) of a step after a flash, and b = exp(-2.9333) after the pause. Red then reads
      (1 - a)(r - b (1 - a)(i + a b r)/(1 - a^2 b^2)), where the settled levels r and i are 61.752 and 306.39 mV.
    source: the periodic solution of the lag
    set: {rate: 0 bpm, red_width: 0 nm, infrared_width: 0 nm, oximeter.lag: 100 us, oximeter.noise: 0}
    simulation: {stop: 0.15 s}
    measures: {reading: none, error: none}
    expect:
      - of: oximeter.red_adc.adc.value
        at: 0.15 s
        value: (1 - exp(-0.4))*(61.752 mV - exp(-2.9333)*(1 - exp(-0.4))*(306.39 mV + exp(-3.3333)*61.752 mV)/(1 - exp(-6.6667)))
        tolerance: 0.1 %
  no_pulse_gives_no_reading:
    source: with still arteries, nothing of the saturation is left in the ratio
    set: {light: averaged, swelling: 0 cm}
    expect:
      - {of: reading.saturation, is: none}
      - {warning: "'reading' has no value"}
      - {warning: "'error' has no value"}
