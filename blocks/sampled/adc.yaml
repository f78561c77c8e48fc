description: Samples its input and gives the nearest code, from 0 to 2^bits - 1. One code is (max - min)/2^bits.
symbol: {text: A/D}
parameters:
  bits: {unit: 1, min: 1, max: 52}
  min: {value: 0, description: the input at code 0}
  max: {description: 'full scale, one code above the last'}
  period: {unit: s, min: 0, description: sample time}
  offset: {value: 0 s, unit: s, min: 0, description: from the start to the first tick}
inputs:
  u: {}
variables:
  value: {description: the input that the code stands for}
outputs:
  y: {initial: 0, description: the code}
equations:
  - value = min + (max - min)*y/2^bits
events:
  - every: period
    offset: offset
    then:
      - y = clamp(round(2^bits*(u - min)/(max - min)), 0, 2^bits - 1)
checks:
  - {require: min < max, error: min must be below max}
  - {require: bits == round(bits), error: the bits must be a whole number}
