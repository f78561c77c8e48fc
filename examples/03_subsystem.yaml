# Try:  sensim run examples/03_subsystem.yaml --set fast.cutoff=50Hz --log fast.meter --plot channels.svg
title: Two pressure channels from one subsystem

# A subsystem is a type that holds blocks. It is written as a whole diagram is, and `import` takes one from a file.
types:
  channel:
    description: A strain-gauge bridge, an amplifier and a low-pass filter.
    parameters:
      cutoff: {unit: Hz}
    inputs:
      pressure: {unit: Pa}
    blocks:
      diaphragm: {type: gain, gain: 1e-4/1 kPa}   # from pressure to the relative change in resistance
      ground:    {type: ground}
      supply:    {type: voltage_source, voltage: 5 V}
      bridge:    {type: bridge, resistance: 350 ohm}
      meter:     {type: voltage_probe}
      amplifier: {type: gain, gain: 200}
      filter:    {type: butterworth, cutoff: cutoff}
    connections:
      - pressure -> diaphragm -> bridge
      # Two dashes join physical ports, as a wire or a tube does. A chain enters a block at a and leaves at b.
      - ground -- supply -- bridge -- ground
      - bridge.plus -- meter -- bridge.minus
      - meter -> amplifier -> filter
    outputs:
      v: {from: filter, unit: V}

blocks:
  pressure: {type: sine, amplitude: 2 kPa, frequency: 10 Hz, bias: 10 kPa}
  fast:     {type: channel, cutoff: 10 Hz}
  slow:     {type: channel, cutoff: 1 Hz}

connections:
  - pressure -> fast
  - pressure -> slow

outputs:
  wave: {from: fast, unit: V}
  mean: {from: slow, unit: V}

simulation: {stop: 4 s, interval: 2 ms}

validation:
  frequency_response:
    source: 0.1 V/kPa, times 1/(1 - r^2 + i r sqrt(2)) at r times the cutoff
    expect:
      - {of: wave, at: 4 s, value: 1 V - 0.2 V/sqrt(2), tolerance: 0.05 mV}
      - {of: mean, at: 4 s, value: 1 V - 0.2 V*10*sqrt(2)/10001, tolerance: 0.05 mV}
