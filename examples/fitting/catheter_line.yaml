title: A catheter line after a fast flush
parameters:
  frequency: {value: 15 Hz, min: 1 Hz}
  damping:   {value: 0.4, min: 0}
  release:   {value: 0.1 s, description: when the flush valve snaps shut}
  flush:     300 mmHg
outputs:
  p: {unit: mmHg, initial: flush}
equations:
  - der(der(p))/(2*pi*frequency)^2 + damping/(pi*frequency)*der(p) + p = if t < release then flush else 0
simulation: {stop: 0.5 s}
