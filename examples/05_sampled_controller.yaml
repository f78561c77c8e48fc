# Try:  sensim run examples/05_sampled_controller.yaml --set period=0.5s --plot control.svg   (it rings)
title: A microcontroller holds the pressure in a leaking chamber

parameters:
  period: 50 ms
  target: 20 kPa
  kp: 0.1/1 kPa
  ki: 0.2/1 kPa/1 s

# Continuous and sampled blocks mix freely. Blocks that tick at one instant run in the order of their wires.
types:
  firmware:
    description: A PI controller whose integral and output stay between 0 and 1.
    parameters: {period: {unit: s}, kp: {}, ki: {}}
    inputs: {error: {}}
    variables: {integral: {initial: 0}}
    outputs: {drive: {initial: 0}}
    # A variable that only events assign holds its value between them. `pre` is the value before the tick.
    events:
      - every: period
        then:
          - integral = clamp(pre(integral) + ki*period*error, 0, 1)
          - drive = clamp(kp*error + integral, 0, 1)

blocks:
  air:     {type: atmosphere}
  pump:    {type: pump, flow: 20 mL/s, stall: 50 kPa}
  chamber: {type: chamber, volume: 100 mL}
  leak:    {type: leak, conductance: 0.1 mg/s/kPa}
  adc:     {type: adc, bits: 12, max: 40.96 kPa, period: period}   # 10 Pa for each code
  control: {type: firmware, period: period, kp: kp, ki: ki, error: target - adc.value}

connections:
  - air -- pump -- chamber -- leak -- air
  - chamber -> adc
  - control -> pump

outputs:
  p: {from: chamber, unit: kPa}
  drive: {from: control}

simulation: {stop: 20 s, interval: 10 ms}

validation:
  starts_at_full_drive:
    source: a lag; the pump and the leak together conduct 0.58165 mg/s/kPa, and the chamber holds 1.18837 mg/kPa
    expect:
      - {of: p, at: 0.5 s, value: 24.0824 kPa/0.58165*(1 - exp(-0.5*0.58165/1.18837)), tolerance: 0.01 %}
  settles:
    source: the integral leaves less than one code of error, where the pump's 24.08 mg/s*(drive - 0.4) feeds the leak
    expect:
      - {of: p, at: 20 s, value: 20 kPa, tolerance: 10 Pa}
      - {of: drive, at: 20 s, value: 0.4 + 2/24.0824, tolerance: 0.002}
