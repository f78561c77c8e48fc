title: Pulse oximeter
description: >
  Red and infrared LEDs flash in turn. One photodiode receives both; the flashes are separated, smoothed and converted.
  The flashes and the LEDs' spectra are the paper's, and every other value is assumed.
source: Sobotnicki, Markiewicz and Gertych, "A laboratory stand for testing of pulse oximeters"
import: [emitter.yaml, receiver.yaml]
symbol: {text: oximeter}

parameters:
  light: {value: flashing, choices: [flashing, averaged], description: 'averaged: both LEDs stay on, and are told apart without flashes'}
  wavelengths: {value: [660 nm, 940 nm], unit: nm, description: of its red and infrared LEDs}
  widths: {value: [20 nm, 30 nm], unit: nm, description: of their spectra}
  arriving: {value: wavelengths, unit: nm, description: the wavelengths that come back}
  rated: {value: wavelengths, unit: nm, description: the wavelengths for which it is calibrated}
  flash_rate: {value: 1.5 kHz, unit: Hz, min: 100 Hz, description: of each LED}
  flash_width: {value: 40 us, unit: s, min: 1 us, max: 0.25/flash_rate}
  current: {value: 20 mA, unit: A, min: 0, description: of a flash}
  gain: {value: 30 kohm, unit: ohm, min: 0, description: from the photodiode's current to volts}
  lag: {value: 0 s, unit: s, min: 0, description: time constant of that stage}
  offset: {value: 0 V, unit: V, description: added after the dark level is removed}
  noise: {value: 5 uV, unit: V, min: 0, description: rms in each sample}
  seed: {value: 1, unit: 1, description: of the noise}
  bits: {value: 20, unit: 1, description: of the converters}

inputs:
  red_in: {unit: W, description: the light that comes back}
  infrared_in: {unit: W}
  ambient: {unit: W, default: 0 W, description: other light on the photodiode}

types:
  sequencer:
    description: The turns of the two LEDs, half a period apart.
    symbol: {text: clock, show: [rate, width]}
    parameters:
      light: {choices: [flashing, averaged]}
      rate: {unit: Hz}
      width: {unit: s}
    outputs:
      red: {unit: 1}
      infrared: {unit: 1}
    equations:
      - red = light == averaged or mod(t - 0.25/rate, 1/rate) < width
      - infrared = light == averaged or mod(t - 0.75/rate, 1/rate) < width

  converter:
    description: A low-pass filter at 20 Hz and an ADC at 100 Hz, with the noise and the offset of the whole channel.
    symbol: {text: [20 Hz, A/D], show: [noise, bits]}
    parameters:
      offset: {unit: V}
      noise: {unit: V}
      seed: {unit: 1}
      bits: {unit: 1}
    inputs:
      u: {unit: V}
    blocks:
      filter: {type: butterworth, cutoff: 20 Hz}
      error:  {type: noise, rms: noise, bias: offset, period: 10 ms, seed: seed}
      total:  {type: sum}
      adc:    {type: adc, bits: bits, max: 2.5 V, period: 10 ms}
    connections:
      - u -> filter -> total.in1
      - error -> total.in2
      - total -> adc
    outputs:
      y: {from: adc}
    checks:
      - {require: noevent(adc < 2^bits - 1), warn: the converter is at full scale; lower the gain or the current}

  calibration:
    description: >
      The keys of the spo2 measure for nominal blood. Its attenuation is linear in the saturation S, so the ratio
      R = (r0 + r1 S)/(i0 + i1 S) gives S = (intercept + slope R)/(1 + divisor R).
    symbol: {text: S(R), show: []}
    parameters:
      wavelengths: {unit: nm}
      span: {value: red.reduced - red.oxygenated, unit: 1/cm}
      intercept: {value: red.reduced/span, unit: '%'}
      slope: {value: -infrared.reduced/span, unit: '%'}
      divisor: {value: (infrared.oxygenated - infrared.reduced)/span, unit: 1}
    blocks:
      red:      {type: blood, wavelength: wavelengths(1)}
      infrared: {type: blood, wavelength: wavelengths(2)}

blocks:
  clock:          {type: sequencer, light: light, rate: flash_rate, width: flash_width}
  red_led:        {type: emitter, wavelength: wavelengths(1), width: widths(1), gain: current}
  infrared_led:   {type: emitter, wavelength: wavelengths(2), width: widths(2), gain: current}
  receiver:       {type: receiver, light: light, wavelengths: arriving, gain: gain, kind: less_dark, lag: lag}
  red_adc:        {type: converter, offset: offset, noise: noise, bits: bits, seed: 2*seed - 1}
  infrared_adc:   {type: converter, offset: offset, noise: noise, bits: bits, seed: 2*seed}
  calibration:    {type: calibration, wavelengths: rated}

connections:
  - clock.red -> red_led
  - clock.infrared -> infrared_led
  - red_in -> receiver.red_in
  - infrared_in -> receiver.infrared_in
  - ambient -> receiver.ambient
  - clock.red -> receiver.red_key
  - clock.infrared -> receiver.infrared_key
  - receiver.red -> red_adc
  - receiver.infrared -> infrared_adc

outputs:
  red: {from: red_adc, description: in counts}
  infrared: {from: infrared_adc}
  red_out: {from: red_led, unit: W, description: the light that it sends}
  infrared_out: {from: infrared_led, unit: W}
