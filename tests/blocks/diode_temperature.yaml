title: The voltage of a diode follows SPICE's law for the saturation current
parameters:
  heat: {value: 358.15 K}
  thermal: {value: 8.617333262e-5 (V/K)*heat}
environment: {temperature: heat}
blocks:
  ground:   {type: ground}
  supply:   {type: current_source, current: 1 mA}
  silicon:  {type: diode, leakage: 0}
  schottky: {type: diode, saturation: 1 nA, ideality: 1.1, band_gap: 0.69 V, temperature_exponent: 2, leakage: 0}
  stated:   {type: diode, nominal_temperature: heat, leakage: 0}
connections:
  - ground -- supply -- silicon -- schottky -- stated -- ground
simulation: {stop: 1 s}
validation:
  warm:
    source: the law solved for the voltage, which is a line from the band gap at 0 K, less a logarithmic term
    expect:
      - {of: silicon.v, at: 1, tolerance: 1 uV,
         value: 1.11 V*(1 - heat/293.15 K) + thermal*(log(1e11) - 3*log(heat/293.15 K))}
      - {of: schottky.v, at: 1, tolerance: 5 uV,
         value: 0.69 V*(1 - heat/293.15 K) + thermal*(1.1*log(1e6) - 2*log(heat/293.15 K))}
      - {of: stated.v, at: 1, value: thermal*log(1e11), tolerance: 1 uV}
