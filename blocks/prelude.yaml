description: The surroundings, read anywhere as env.NAME, and the kinds of physical port.
parameters:
  pressure: {value: 101325 Pa, unit: Pa, min: 0, description: absolute ambient pressure}
  temperature: {value: 293.15 K, unit: K, min: 0, description: of the surroundings and of the gas}
  gas:
    value: air
    choices: [air, nitrogen, oxygen, carbon_dioxide, helium]
    description: sets the next three to their values at 20 degC
  gas_constant:
    unit: J/kg/K
    min: 0
    description: specific gas constant
    value: >
      1 (J/kg/K) * (if gas == air then 287.05 else if gas == nitrogen then 296.8 else if gas == oxygen then 259.84
      else if gas == carbon_dioxide then 188.92 else 2077.1)
  viscosity:
    unit: Pa*s
    min: 0
    description: dynamic viscosity of the gas
    value: >
      1 (Pa*s) * (if gas == air then 1.81e-5 else if gas == nitrogen then 1.76e-5 else if gas == oxygen then 2.04e-5
      else if gas == carbon_dioxide then 1.47e-5 else 1.96e-5)
  heat_capacity_ratio:
    unit: 1
    min: 1
    description: of the gas
    value: if gas == carbon_dioxide then 1.3 else if gas == helium then 5/3 else 1.4
  vacuum:
    value: -1.0001*pressure
    unit: Pa
    description: blocks warn below this gauge pressure; it leaves room for the solver's error

domains:
  pneumatic:
    description: gas
    potential: {p: {unit: Pa, description: gauge pressure}}
    flow: {q: {unit: kg/s, description: mass flow}}
    reference: A pneumatic network needs an atmosphere, a pressure source or a volume.
  hydraulic:
    description: liquid
    potential: {p: {unit: Pa, description: gauge pressure}}
    flow: {q: {unit: m^3/s, description: volume flow}}
    reference: A hydraulic network needs a reservoir, a pressure source or a compliance.
  electrical:
    description: circuits
    potential: {v: {unit: V, description: potential}}
    flow: {i: {unit: A, description: current}}
    reference: An electrical network needs a ground.
  translational:
    description: motion along a line
    potential: {x: {unit: m, description: position}}
    flow: {f: {unit: N, description: force}}
    reference: A mechanism needs a mass or an anchor.
