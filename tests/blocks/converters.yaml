title: An ADC and a DAC, back to back
blocks:
  input: {type: ramp, slope: 1 V/s, initial: -3 V}
  adc:   {type: adc, bits: 4, min: -2 V, max: 2 V, period: 0.1 s}
  dac:   {type: dac, bits: 4, min: -2 V, max: 2 V}
  plain: {type: adc, bits: 24, max: 1, period: 1, u: 1/3}
  sweep: {type: dac, bits: 2, max: 8, u: t - 1}
connections:
  - input -> adc -> dac
simulation: {stop: 6 s}
validation:
  codes:
    source: one code is 0.25 V
    expect:
      - {of: adc, at: 0.5, value: 0, tolerance: 0}
      - {of: adc, at: 3.19, value: 8, tolerance: 0}
      - {of: adc, at: 3.2, value: 9, tolerance: 0}
      - {of: adc, at: 6, value: 15, tolerance: 0}
      - {of: adc.value, at: 3.2, value: 0.25 V, tolerance: 1e-9 V}
      - {of: dac, at: 0.5, value: -2 V, tolerance: 1e-9 V}
      - {of: dac, at: 3.2, value: 0.25 V, tolerance: 1e-9 V}
      - {of: dac, at: 6, value: 1.75 V, tolerance: 1e-9 V}
      - {of: plain, at: 0, value: 5592405, tolerance: 0}
      - {of: sweep, at: 0, value: 0, tolerance: 0}
      - {of: sweep, at: 2.6, value: 4, tolerance: 0}
      - {of: sweep, at: 6, value: 6, tolerance: 0}
