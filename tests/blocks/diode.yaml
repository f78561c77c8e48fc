title: Diodes, alone and in rectifiers
blocks:
  ground: {type: ground}
  wave:   {type: sine, amplitude: 5 V, frequency: 50 Hz}
  mains:  {type: voltage_source, voltage: wave}
  single: {type: diode}
  r:      {type: resistor, resistance: 1 kohm}
  arm:    {type: diode, count: 4}
  load:   {type: resistor, resistance: 1 kohm}
  push:   {type: current_source, current: 1 mA}
  driven: {type: diode, ideality: 2, saturation: 1 nA, leakage: 0}
  bleed:  {type: diode, leakage: 0}
  store:  {type: capacitor, capacitance: 1 uF, initial: 0.7 V}
parameters:
  thermal: 1.380649e-23 J/K*293.15 K/1.602176634e-19 C
connections:
  - ground -- mains -- single -- r -- ground
  - mains -- arm(1) -- load -- arm(2) -- ground
  - ground -- arm(3) -- load -- arm(4) -- mains.b
  - ground -- push -- driven -- ground
  - store.a -- bleed -- ground
  - store -- ground
simulation: {stop: 40 ms, rtol: 1e-9}
validation:
  rectifiers:
    source: SciPy, optimize.brentq on Shockley's law in series with the load
    expect:
      - {of: single.v, at: 25 ms, value: 0.6768225785 V, tolerance: 1e-8 V}
      - {of: single.i, at: 35 ms, value: -5.01e-12 A, tolerance: 1e-4 %}
      - {of: load.v, at: 25 ms, value: 5 V - 2*0.6725801665 V, tolerance: 1e-7 V}
      - {of: load.v, at: 30 ms, value: 0, tolerance: 1e-7 V}
      - {of: load.v, at: 35 ms, value: 5 V - 2*0.6725801665 V, tolerance: 1e-7 V}
  shockley:
    source: the law inverted, and integrated for a capacitor that it discharges
    expect:
      - {of: driven.v, at: 0, value: 2*thermal*log(1e6 + 1), tolerance: 1e-8 V}
      - {of: store.v, at: 40 ms, value: -thermal*log(exp(-0.7 V/thermal) + 1e-14 A*40 ms/(1 uF*thermal)), tolerance: 1e-6 V}
