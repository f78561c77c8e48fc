description: >
  A plated crystal in series with a tuning capacitor, in an oscillator that runs at their series resonance.
  Stray capacitance lies across the plate, and weakens the pull.
symbol: resonator
parameters:
  frequency: {unit: Hz, min: 0, description: series resonance of the crystal alone}
  motional_capacitance: {unit: F, min: 0}
  static_capacitance: {unit: F, min: 0, description: of the plate}
  stray: {value: 0 F, unit: F, min: 0, description: of the holder and the wiring}
  resistance: {value: 10 ohm, unit: ohm, min: 0, description: of the crystal alone}
inputs:
  capacitance: {unit: F, description: of the tuning capacitor}
variables:
  deviation: {unit: 1, description: relative rise of the frequency}
  r: {unit: ohm, description: 'resistance at resonance, which the oscillator must overcome'}
outputs:
  y: {unit: Hz, description: frequency}
equations:
  - deviation = sqrt(1 + motional_capacitance/(static_capacitance + stray + capacitance)) - 1
  - y = frequency*(1 + deviation)
  - r = resistance*(1 + (static_capacitance + stray)/capacitance)^2
checks:
  - {require: capacitance > 0, error: the tuning capacitance must be above zero}
