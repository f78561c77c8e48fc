title: Linear circuits
blocks:
  ground:  {type: ground}
  supply:  {type: voltage_source, voltage: 5 V}
  contact: {type: electrical_switch, closed: 0, open: 1e18 ohm, control: t - 1 ms}
  r:       {type: resistor, resistance: 1 kohm}
  c:       {type: capacitor, capacitance: 1 uF, initial: 1 V}
  ammeter: {type: current_probe}
  coil:    {type: inductor, inductance: 1 H, initial: 1 mA}
  tank:    {type: capacitor, capacitance: 1 uF}
  drive:   {type: current_source, current: 2 mA}
  gauge:   {type: variable_resistor, resistance: 1 kohm + 1 Mohm/s*t}
  meter:   {type: voltage_probe}
  plate:   {type: variable_capacitor, capacitance: if t < 1 ms then 10 pF else 4 pF, initial: 2 V}
  follow:  {type: voltage_probe}
connections:
  - ground -- supply -- contact -- r -- ammeter -- c -- ground
  - ground -- coil -- tank -- ground
  - ground -- drive -- gauge -- ground
  - drive -- meter -- ground
  - ground -- follow -- plate -- ground
simulation: {stop: 3 ms, rtol: 1e-9}
validation:
  switched_charging:
    source: an exponential from 1 ms
    expect:
      - {of: c.v, at: 0.9 ms, value: 1 V, tolerance: 1e-6 V}
      - {of: c.v, at: 2 ms, value: 5 V - 4 V*exp(-1), tolerance: 1e-6 V}
      - {of: ammeter, at: 2 ms, value: 4 mA*exp(-1), tolerance: 1e-4 %}
      - {of: supply.i, at: 2 ms, value: 4 mA*exp(-1), tolerance: 1e-4 %}
  resonance:
    source: 1000 rad/s and 1 kohm
    expect:
      - {of: coil.i, at: 3 ms, value: 1 mA*cos(3), tolerance: 1e-4 %}
      - {of: tank.v, at: 2 ms, value: 1 V*sin(2), tolerance: 1e-4 %}
  varying_parts:
    source: Ohm's law, and a charge that is kept
    expect:
      - {of: meter, at: 2 ms, value: 6 V, tolerance: 1e-9 V}
      - {of: drive.v, at: 2 ms, value: 6 V, tolerance: 1e-9 V}
      - {of: follow, at: 0.5 ms, value: -2 V, tolerance: 1e-9 V}
      - {of: follow, at: 2 ms, value: -5 V, tolerance: 1e-9 V}
