description: >
  An elastic tube without friction, such as an artery, in which a wave travels each way and keeps its shape.
  A load Z reflects (Z - impedance)/(Z + impedance) of the pressure that reaches it.
symbol: tube
parameters:
  length: {unit: m, min: 1 um}
  diameter: {unit: m, min: 1 um, description: bore}
  wave_speed: {unit: m/s, min: 1 mm/s}
  density: {value: 1060 kg/m^3, unit: kg/m^3, min: 1e-3 kg/m^3, description: of blood}
  initial: {value: 0 Pa, unit: Pa, description: 'pressure all along it at the start, with no flow'}
ports: {a: hydraulic, b: hydraulic}
variables:
  impedance: {unit: Pa*s/m^3, description: characteristic}
  forward: {unit: Pa, description: the wave that leaves a}
  backward: {unit: Pa, description: the wave that leaves b}
equations:
  - impedance = density*wave_speed/(pi/4*diameter^2)
  - a.p - impedance*a.q = 2*delay(backward, length/wave_speed, initial/2)
  - b.p - impedance*b.q = 2*delay(forward, length/wave_speed, initial/2)
  - 2*forward = a.p + impedance*a.q
  - 2*backward = b.p + impedance*b.q
checks:
  - require: min(a.p, b.p) >= env.vacuum
    warn: the pressure is below vacuum, where a real liquid cavitates
  - require: max(abs(a.q), abs(b.q)) <= wave_speed*pi/4*diameter^2
    warn: the liquid moves faster than the wave, so the linear law does not hold
