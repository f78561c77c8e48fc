title: Nozzle-flapper blood pressure sensor, as signal blocks
description: >
  The model of pneumatic_sensor.yaml in the manner of the paper's Simulink model. Each flow depends on its own
  Reynolds number, so each is an algebraic loop.
source: Kosek, "Choice of design parameters of pneumatic blood pressure sensor"

parameters:
  pz: {value: 40 kPa, min: 15 kPa, max: 60 kPa, description: supply pressure}
  l: {value: 15 mm, description: length of the capillary}
  d1: {value: 0.22 mm, description: bore of the capillary}
  d3: {value: 2 mm, description: bore of the hose}
  d2: {value: 0.7 mm, description: bore of the nozzle}
  x0: {value: 0.05 mm, description: gap at rest}

types:
  capillary_law:
    description: Eq. 2, with the friction factor 64/Re.
    parameters: {supply: {unit: Pa}, bore: {unit: m}, length: {unit: m}}
    inputs: {p: {unit: Pa}, Re: {unit: 1}}
    variables: {Pz: {}, P2: {}}
    outputs: {q: {unit: kg/s, guess: 5e-6 kg/s}}
    equations:
      - Pz = supply + env.pressure
      - P2 = p + env.pressure
      - q = pi/4*bore^2*sqrt((Pz^2 - P2^2)/(env.gas_constant*env.temperature*(64/Re*length/bore + 1.6 + 2*log(Pz/P2))))

  nozzle_law:
    description: Eq. 3.
    parameters: {bore: {unit: m}}
    inputs: {p: {unit: Pa}, x: {unit: m}, alpha: {unit: 1}}
    outputs: {q: {unit: kg/s}}
    equations:
      - q = alpha*pi*bore*x*sqrt(2*(p + env.pressure)/(env.gas_constant*env.temperature))*signed_sqrt(p, 0.1 Pa)

  discharge_law:
    description: Eq. 4. The floor under Re removes the false root at which nothing flows.
    parameters: {bore: {unit: m}}
    inputs: {x: {unit: m}, Re: {unit: 1}}
    outputs: {alpha: {unit: 1, guess: 1}}
    equations:
      - alpha = (1.75*x/bore + 0.044)*max(Re, 0.01)^(0.38 - 1.66*x/bore)

  gap_law:
    description: The nozzle seals when the gap closes.
    parameters: {offset: {unit: m}}
    inputs: {y: {unit: m}}
    outputs: {x: {from: 'max(offset - y, 0)'}}

blocks:
  artery:     {type: pulse_wave, systolic: 20 kPa, diastolic: 11 kPa, rate: 120 bpm}
  balance:    {type: sum, signs: +-}
  membrane:   {type: membrane}
  gap:        {type: gap_law, offset: x0}
  discharge:  {type: discharge_law, bore: d2}
  nozzle:     {type: nozzle_law, bore: d2}
  reynolds2:  {type: gain, gain: 2/(pi*d2*env.viscosity)}
  capillary:  {type: capillary_law, supply: pz, bore: d1, length: l}
  reynolds1:  {type: gain, gain: 4/(pi*d1*env.viscosity)}
  net_flow:   {type: sum, signs: -+}
  compliance: {type: gain, gain: env.gas_constant*env.temperature/(pi/4*d3^2*60 cm)}
  hose:       {type: integrator}

connections:
  - artery -> balance.in1
  - balance -> membrane -> gap -> nozzle.x
  - gap -> discharge.x
  - nozzle -> reynolds2 -> discharge.Re
  - discharge -> nozzle.alpha
  - capillary -> reynolds1 -> capillary.Re
  - nozzle -> net_flow.in1
  - capillary -> net_flow.in2
  - net_flow -> compliance -> hose -> balance.in2
  - hose -> nozzle.p
  - hose -> capillary.p

outputs:
  p1: {from: artery, unit: kPa, description: arterial pressure}
  p2: {from: hose, unit: kPa, description: the reading}

simulation: {stop: 1 s, interval: 0.5 ms}

measures:
  criterion: {type: harmonic_error, of: p2, against: p1, fundamental: 2 Hz,
              harmonics: 6, after: 0.5 s, max: 0.1 kPa}

validation:
  default_design:
    source: two independent programs, in C and SciPy
    expect:
      - {of: criterion, value: 0.04712 kPa, tolerance: 0.0001 kPa}
      - {of: p2, at: 0.5 s, value: 10.823136 kPa, tolerance: 0.002 kPa}
