title: LEDs, blood, tissue, photodiodes and demultiplexers
blocks:
  ground:   {type: ground}
  drive:    {type: current_source, current: 20 mA}
  driven:   {type: led, wavelength: 660 nm}
  supply:   {type: voltage_source, voltage: 2 V*sin(2*pi*t)}
  series:   {type: resistor, resistance: 45 ohm}
  supplied: {type: led, wavelength: 940 nm, forward: 1.2 V}
  red:      {type: blood, wavelength: 660 nm, saturation: 80 %}
  plasma:   {type: blood, wavelength: 940 nm, haematocrit: 0, scattering: 0}
  pure:     {type: tissue, wavelengths: [660 nm, 940 nm], in1: 1 W, in2: 2 W, arterial: 0.01 cm, saturation: 80 %}
  wide:     {type: tissue, wavelengths: 680 nm, widths: 60 nm, in1: 1 W, arterial: 0.01 cm, saturation: 70 %}
  both:     {type: photodiode, wavelengths: [660 nm, 940 nm], in1: 1 uW, in2: 2 uW, dark: 1 nA}
  load:     {type: resistor, resistance: 10 kohm}
  filtered: {type: photodiode, wavelengths: [660 nm, 940 nm], in1: 1 uW, in2: 2 uW, shortest: 780 nm}
  meter:    {type: current_probe}
  first:    {type: pulse_train, period: 1 s, width: 0.2 s, start: 0.1 s}
  second:   {type: pulse_train, period: 1 s, width: 0.2 s, start: 0.6 s}
  wire:     {type: gain, gain: 1, u: 10 + t + 3*first + 5*second}
  passed:   {type: demultiplexer, kind: pass, u: wire, key1: first, key2: second}
  held:     {type: demultiplexer, u: wire, key1: first, key2: second}
  cleaned:  {type: demultiplexer, kind: less_dark, u: wire, key1: first, key2: second}
connections:
  - ground -- drive -- driven -- ground
  - ground -- supply -- series -- supplied -- ground
  - ground -- both.b
  - both.a -- load -- ground
  - ground -- filtered.b
  - filtered.a -- meter -- ground
simulation: {stop: 2 s}
validation:
  leds:
    source: a photon of 660 nm has 1.87855 eV; 0.8 V across 50 ohm is 16 mA
    expect:
      - {of: driven, at: 1, value: 1 mW, tolerance: 1e-6 mW}
      - {of: driven.v, at: 1, value: 1.97855 V, tolerance: 1e-5 V}
      - {of: supplied, at: 0.25, value: 0.8 mW, tolerance: 1e-5 mW}
      - {of: supplied, at: 0.05, value: 0 W, tolerance: 1e-15 W}
      - {of: supplied.v, at: 0.75, value: -2 V, tolerance: 1e-6 V}
  blood:
    source: Prahl's 319.6 and 3226.56 L/mol/cm at 660 nm, and Segelstein's water
    expect:
      - {of: red, at: 0, value: (log(10)*0.45*0.00517*(0.8*319.6 + 0.2*3226.56) + 0.55*0.00366 + 1.5)/1 cm, tolerance: 1e-6 %}
      - {of: plasma, at: 0, value: 0.294/1 cm, tolerance: 1e-6 %}
  tissue:
    source: SciPy, with the full spectra. Without its width the last beam would be 5.3345 mW
    expect:
      - {of: pure.out1, at: 0, value: 4.5364 mW, tolerance: 0.01 %}
      - {of: pure.out2, at: 0, value: 32.729 mW, tolerance: 0.05 %}
      - {of: wide.out1, at: 0, value: 5.3541 mW, tolerance: 0.05 %}
  photodiodes:
    source: 0.8 e/(h c/wavelength) is 0.425861 A/W at 660 nm and 0.606529 A/W at 940 nm
    expect:
      - {of: both.a.v, at: 0, value: 10 kohm*(0.425861 uA + 2*0.606529 uA + 1 nA), tolerance: 0.001 %}
      - {of: meter, at: 0, value: 2*0.606529 uA, tolerance: 0.001 %}
  demultiplexers:
    source: the wire at the edges of each turn
    expect:
      - {of: passed.out1, at: 1.2, value: 14.2, tolerance: 1e-9}
      - {of: passed.out2, at: 1.2, value: 0, tolerance: 0}
      - {of: held.out1, at: 0.2, value: 0, tolerance: 0}
      - {of: held.out1, at: 1.2, value: 13.3, tolerance: 1e-9}
      - {of: held.out2, at: 1.9, value: 16.8, tolerance: 1e-9}
      - {of: cleaned.out1, at: 1.9, value: 3.2, tolerance: 1e-9}
      - {of: cleaned.out2, at: 1.9, value: 5.2, tolerance: 1e-9}
