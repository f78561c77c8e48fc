description: Mixes a frequency with that of a local oscillator, and keeps the beat, which has no sign.
symbol: {text: '|f − u|'}
parameters:
  frequency: {unit: Hz, min: 0, description: of the local oscillator}
  side: {value: above, choices: [above, below], description: where that is meant to lie from the input}
inputs:
  u: {unit: Hz}
  drift: {unit: Hz, default: 0 Hz, description: adds to the local oscillator's frequency}
outputs:
  y: {unit: Hz, description: the beat frequency}
equations:
  - y = abs(frequency + drift - u)
checks:
  - require: if side == above then frequency + drift >= u else frequency + drift <= u
    warn: the input has crossed the local oscillator, so the beat is mirrored
