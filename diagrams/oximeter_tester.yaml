title: Pulse oximeter on an electronic finger
description: >
  The tester picks up the oximeter's flashes, separates them, weakens each by the transmittance that a computer finds for a
  finger, and sends them on from LEDs of its own. The chain is the paper's Fig. 5; the values of its stages are assumed.
source: Sobotnicki, Markiewicz and Gertych, "A laboratory stand for testing of pulse oximeters"
import: [parts/oximeter.yaml, parts/emitter.yaml, parts/receiver.yaml]

parameters:
  saturation: {value: 97 %, min: 0 %, max: 100 %, description: that is set}
  rate: {value: 72 bpm, min: 0 bpm, description: of the pulse}
  swelling: {value: 0.01 cm, min: 0 cm, description: greatest thickness of the arterial blood}
  haematocrit: {value: 45 %, min: 0 %, max: 100 %}
  thickness: {value: 0.97 cm, min: 0 cm, description: of the bloodless layer}
  absorption: {value: 0.3 cm^-1, min: 0 cm^-1, description: of the bloodless layer}
  anisotropy: {value: 0.9, min: -1, max: 1, description: of the bloodless layer}
  red_wavelength: {value: 658 nm, min: 600 nm, max: 1000 nm, description: of the tester's LED}
  infrared_wavelength: {value: 940 nm, min: 600 nm, max: 1000 nm, description: of the tester's LED}
  red_computed: {value: red_wavelength, unit: nm, description: the wavelength for which the computer finds the transmittance}
  infrared_computed: {value: infrared_wavelength, unit: nm, description: the same}
  light: {value: flashing, choices: [flashing, averaged], description: averaged light has no flashes and serves sweeps}

types:
  keying:
    description: A photodiode that is blind to red tells whose turn it is.
    symbol: {text: keying}
    parameters:
      wavelengths: {unit: nm}
    inputs:
      red_in: {unit: W}
      infrared_in: {unit: W}
    blocks:
      photodiode: {type: photodiode, wavelengths: wavelengths, shortest: 780 nm}
      ground:     {type: ground}
      meter:      {type: current_probe}
      lit:        {type: comparison, threshold: 1 uA}
    connections:
      - red_in -> photodiode.in1
      - infrared_in -> photodiode.in2
      - ground -- photodiode.b
      - photodiode.a -- meter -- ground
      - meter -> lit
    outputs:
      red: {from: 1 - lit, unit: 1}
      infrared: {from: lit, unit: 1}

  setting:
    description: The gain that makes a channel's transmittance what is asked (eq. 9), through a 16-bit DAC at 200 Hz.
    symbol: {text: [eq. 9, D/A], show: []}
    parameters:
      stages: {unit: 1, description: the product of the channel's other stages (eq. 8)}
      highest: {value: 0.1, unit: 1, description: the transmittance at full scale}
    inputs:
      asked: {unit: W, description: what the finger would pass of one watt}
    blocks:
      code: {type: sample_hold, u: 2^16*asked/1 W/highest, period: 5 ms}
      dac:  {type: dac, bits: 16, max: highest/stages}
    connections:
      - code -> dac
    outputs:
      y: {from: dac, unit: 1}
    checks:
      - {require: noevent(code < 2^16), warn: the finger passes more light than the tester can}

  sender:
    description: For each colour, a gain that the computer sets, a voltage-to-current stage and an LED.
    symbol: {text: [gains, LEDs], show: []}
    parameters:
      wavelengths: {unit: nm}
      responses: {unit: V/W, description: of the receiver}
    inputs:
      red_asked: {unit: W}
      infrared_asked: {unit: W}
      red: {unit: V}
      infrared: {unit: V}
    blocks:
      red_gain:       {type: setting, stages: responses(1)*red_led.response}
      infrared_gain:  {type: setting, stages: responses(2)*infrared_led.response}
      red_stage:      {type: product}
      infrared_stage: {type: product}
      red_led:        {type: emitter, wavelength: wavelengths(1), width: 20 nm, gain: 2 mA/V}
      infrared_led:   {type: emitter, wavelength: wavelengths(2), width: 30 nm, gain: 2 mA/V}
    connections:
      - red_asked -> red_gain -> red_stage.in1
      - infrared_asked -> infrared_gain -> infrared_stage.in1
      - red -> red_stage.in2
      - infrared -> infrared_stage.in2
      - red_stage -> red_led
      - infrared_stage -> infrared_led
    outputs:
      red_out: {from: red_led, unit: W}
      infrared_out: {from: infrared_led, unit: W}

blocks:
  pulse:    {type: sine, amplitude: swelling/2, bias: swelling/2, frequency: rate, draw: {show: [frequency]}}
  oxygen:   {type: constant, value: saturation}
  unit:     {type: constant, value: 1 W}
  computer: {type: tissue, wavelengths: [red_computed, infrared_computed], haematocrit: haematocrit,
             thickness: thickness, absorption: absorption, anisotropy: anisotropy,
             draw: {show: [haematocrit, thickness, absorption, anisotropy]}}
  keys:     {type: keying, wavelengths: oximeter.wavelengths, draw: {show: []}}
  receiver: {type: receiver, light: light, wavelengths: oximeter.wavelengths, gain: 2 kohm, kind: pass}
  sender:   {type: sender, wavelengths: [red_wavelength, infrared_wavelength],
             responses: [receiver.red_response, receiver.infrared_response]}
  oximeter: {type: oximeter, light: light, wavelengths: [660 nm, 940 nm], widths: [20 nm, 30 nm],
             arriving: sender.wavelengths, draw: {show: [light, wavelengths]}}

connections:
  - pulse -> computer.arterial
  - oxygen -> computer.saturation
  - unit -> computer.in1
  - unit -> computer.in2
  - computer.out1 -> sender.red_asked
  - computer.out2 -> sender.infrared_asked
  - oximeter.red_out -> receiver.red_in
  - oximeter.infrared_out -> receiver.infrared_in
  - oximeter.red_out -> keys.red_in
  - oximeter.infrared_out -> keys.infrared_in
  - keys.red -> receiver.red_key
  - keys.infrared -> receiver.infrared_key
  - receiver.red -> sender.red
  - receiver.infrared -> sender.infrared
  - sender.red_out -> oximeter.red_in
  - sender.infrared_out -> oximeter.infrared_in

outputs:
  red: {from: oximeter.red, description: in counts}
  infrared: {from: oximeter.infrared, description: in counts}
  sao2: {from: oxygen, unit: '%', description: 'the saturation that is set, only to score the reading'}

simulation: {stop: 10 s, interval: 10 ms}

measures:
  reading: {type: spo2, red: red, infrared: infrared, after: 0.25 s, intercept: oximeter.calibration.intercept,
            slope: oximeter.calibration.slope, divisor: oximeter.calibration.divisor}
  error: {type: difference, of: reading, against: sao2}

studies:
  accuracy:
    type: sweep
    description: The paper's Fig. 8, with the transmittance computed for the tester's 658 nm and for the oximeter's 660 nm.
    set: &averaged {light: averaged}
    vary:
      saturation: {from: 50 %, to: 100 %, points: 26}
      red_computed: [658 nm, 660 nm]
  rate:
    type: sweep
    set: *averaged
    vary:
      rate: {from: 50 bpm, to: 200 bpm, points: 16}

validation:
  stages_give_the_transmittance:
    description: Within the first flash of each colour, whose power is 1 mW (eq. 8 and 9).
    source: SciPy, with the full spectra of Prahl and Segelstein
    simulation: {stop: 1 ms}
    measures: {reading: none, error: none}
    expect:
      - {of: sender.red_out, at: 180 us, value: 4.8482 uW, tolerance: 0.1 %}
      - {of: sender.infrared_out, at: 180 us, value: 0 W, tolerance: 1e-15 W}
      - {of: sender.red_out, at: 520 us, value: 0 W, tolerance: 1e-15 W}
      - {of: sender.infrared_out, at: 520 us, value: 16.838 uW, tolerance: 0.1 %}
  within_1_percent_from_73:
    source: the paper's Fig. 8
    vary: {saturation: {from: 74 %, to: 100 %, points: 14}}
    set: *averaged
    expect: [{of: reading.saturation, value: saturation, tolerance: 1 %}]
  the_same_with_flashes:
    source: the paper's Fig. 8, and its range of rates
    vary: {saturation: [73 %, 100 %], rate: [50 bpm, 200 bpm]}
    simulation: {stop: 4 s}
    expect:
      - {of: reading.saturation, value: saturation, tolerance: 1 %}
      - {of: reading.rate, value: rate, tolerance: 0.5 bpm}
  error_grows_below_73:
    source: the closed form for blood at 658 nm read as at 660 nm, in SciPy
    vary: {saturation: [50 %, 60 %, 70 %, 85 %]}
    set: *averaged
    expect:
      - {of: error.mean, value: 'lookup([50 %, 60 %, 70 %, 85 %], [-1.320 %, -1.134 %, -0.928 %, -0.582 %], saturation)',
         tolerance: 0.05 %}
  the_colour_of_the_led_does_not_matter:
    description: The LED stays at 658 nm, and the computer is told 660 nm.
    source: the photodiode's response to a colour is a constant factor, which the ratio cancels
    vary: {saturation: [50 %, 73 %, 96 %]}
    set: {light: averaged, red_computed: 660 nm}
    expect: [{of: reading.saturation, value: saturation, tolerance: 0.05 %}]
  rates:
    source: the paper's range
    vary: {rate: {from: 50 bpm, to: 200 bpm, points: 7}}
    set: *averaged
    expect: [{of: reading.rate, value: rate, tolerance: 0.2 bpm}]
  absorption_raises_the_reading:
    description: The paper gives no size. Here 14 times less light is asked to lift an error of -0.58 % above zero.
    source: the paper's section 4
    not_reproduced: The reading only scatters, either way. It rises if the oximeter is given a positive offset.
    set: {light: averaged, saturation: 85 %, absorption: 3 cm^-1, oximeter.noise: 0}
    expect: [{of: error.mean, min: 0 %}]
