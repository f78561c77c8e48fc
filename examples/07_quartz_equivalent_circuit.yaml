# Try:  sensim run examples/07_quartz_equivalent_circuit.yaml
#       sensim run examples/07_quartz_equivalent_circuit.yaml --set x=0.04mm
title: The equivalent circuit of a quartz plate under an air gap
description: >
  A motional arm beside the plate's own capacitance, in series with that of the gap. A step of voltage makes it ring
  at its series resonance, which the gap pulls above 10 MHz. diagrams/quartz_sensor.yaml takes that frequency from a
  formula; here it comes from the circuit. The generator's resistance is assumed.
source: Kolpakov et al., "Piezoresonance mechanotron in measurements of the human cardiovascular system", Fig. 3

parameters:
  x: {value: 0.1 mm, min: 1 um, description: the gap}
  f0: {value: 10 MHz, description: resonance with no gap}
  m: {value: 6.29e-3, description: motional over static capacitance}
  a: {value: 0.036911 mm, description: the gap that has the plate's own capacitance}
  C1: 22 fF
  L1: 1/((2*pi*f0)^2*C1)
  R1: 10 ohm
  Rg: {value: 50 ohm, description: of the generator}

blocks:
  drive:     {type: step, time: 5 ns, initial: 0 V, final: 1 V}
  earth:     {type: ground}
  source:    {type: voltage_source}
  generator: {type: resistor, resistance: Rg}
  meter:     {type: current_probe}
  gap:       {type: capacitor, capacitance: C1/m*a/x}
  mass:      {type: inductor, inductance: L1}
  spring:    {type: capacitor, capacitance: C1}
  loss:      {type: resistor, resistance: R1}
  plate:     {type: capacitor, capacitance: C1/m}

connections:
  - drive -> source
  - earth -- source -- generator -- meter -- gap -- mass -- spring -- loss -- earth
  - gap.b -- plate -- earth

outputs:
  current: {from: meter, unit: uA}

# The ringing is a few microvolts across the generator, on top of one volt.
simulation: {stop: 50 us, interval: 10 ns, rtol: 1e-9}

measures:
  ringing: {type: spectrum, of: current, after: 1 us}

validation:
  resonance:
    description: The gap pulls the frequency by 16 to 23 kHz, and its first-order formula is 13 to 26 Hz off.
    source: the paper's eq. 4
    vary: {x: [0.1 mm, 0.07 mm, 0.04 mm]}
    expect:
      - {of: ringing.frequency, value: f0*sqrt(1 + m/(1 + a/x)), tolerance: 2 Hz}
  resistance:
    description: The gap multiplies the arm's resistance and inductance alike, which set the ringing's size and decay.
    source: the step response of a series circuit with the factor (1 + x/a)^2 of the paper's eq. 11
    simulation: {stop: 200 us}
    measures:
      late: {type: spectrum, of: current, after: 180 us}
    expect:
      - of: late.amplitude
        value: 1 V/(2*pi*f0*sqrt(1 + m/(1 + a/x))*L1*(1 + x/a)^2)*exp(-190 us*(R1 + Rg/(1 + x/a)^2)/(2*L1))
        tolerance: 0.05 %
