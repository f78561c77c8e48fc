description: >
  A photodiode at zero or reverse bias, whose current leaves by its anode a. Within its band each photon of the beams in1,
  in2 and so on has the same chance to give an electron, so the response rises with the wavelength.
symbol: photodiode
parameters:
  wavelengths: {unit: nm, min: 0, description: the peak of each beam}
  shortest: {value: 400 nm, unit: nm, min: 0, description: the lower end of its band}
  longest: {value: 1100 nm, unit: nm, min: shortest, description: the upper end}
  efficiency: {value: 80 %, unit: '%', min: 0, max: 100 %, description: electrons for each photon (assumed)}
  dark: {value: 0 A, unit: A, description: the current without the beams}
  response: {value: efficiency/(1239.84 nm*1 V), unit: A/W/nm, description: the responsivity over the wavelength}
inputs:
  in: {count: size(wavelengths), unit: W, description: the light}
ports: {a: electrical, b: electrical}
variables:
  part: {count: size(wavelengths), unit: A, description: the current from each beam}
equations:
  - for k in 1..size(in):
      - part(k) = if wavelengths(k) >= shortest and wavelengths(k) <= longest then response*wavelengths(k)*in(k) else 0
  - b.i = sum(part) + dark
  - a.i = -b.i
checks:
  - {require: noevent(a.v - b.v < 0.3 V), warn: 'the photodiode is biased forwards, where a real one conducts; lower its load'}
  - {require: sum(part) >= -1 pA, warn: the light is below zero}
