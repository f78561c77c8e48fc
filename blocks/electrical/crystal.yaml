description: >
  A quartz crystal near one resonance, as the Butterworth-Van Dyke circuit: a motional inductance, capacitance and
  resistance in series, beside the capacitance of the plate.
symbol: crystal
parameters:
  frequency: {unit: Hz, min: 1 Hz, description: series resonance}
  motional_capacitance: {unit: F, min: 1e-21 F}
  static_capacitance: {unit: F, min: 0, description: of the plate}
  resistance: {unit: ohm, min: 0, description: at series resonance}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, description: of a over b}
  i: {unit: A, description: in the motional arm}
  strain: {unit: V, description: across the motional capacitance}
equations:
  - a.i + b.i = 0
  - v = a.v - b.v
  - a.i = i + static_capacitance*der(v)
  - motional_capacitance*der(strain) = i
  - der(i)/((2*pi*frequency)^2*motional_capacitance) = v - resistance*i - strain
