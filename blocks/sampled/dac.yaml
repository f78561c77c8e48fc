description: Turns a code from 0 to 2^bits - 1 into a level, at once. It undoes an adc of the same range.
symbol: {text: D/A}
parameters:
  bits: {unit: 1, min: 1, max: 52}
  min: {value: 0, description: the output at code 0}
  max: {description: 'full scale, one code above the last'}
inputs:
  u: {description: the code; it is rounded and kept within range}
outputs:
  y: {}
equations:
  - y = min + (max - min)*clamp(round(u), 0, 2^bits - 1)/2^bits
checks:
  - {require: min < max, error: min must be below max}
  - {require: bits == round(bits), error: the bits must be a whole number}
