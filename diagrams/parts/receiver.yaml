title: One photodiode for two LEDs
description: >
  A photodiode, a current-to-voltage stage and a demultiplexer. With averaged light there are no turns to separate, so each
  output is instead what its own beam would give once the stage has settled.
symbol: {text: receiver, show: [gain, kind]}
parameters:
  light: {value: flashing, choices: [flashing, averaged]}
  wavelengths: {value: [660 nm, 940 nm], unit: nm, description: of the red and the infrared beam}
  gain: {value: 30 kohm, unit: ohm, description: from current to volts}
  lag: {value: 0 s, unit: s, description: time constant of that stage}
  tau: {value: if light == flashing then lag else 0 s, unit: s}
  kind: {value: hold, choices: [pass, hold, less_dark], description: of the demultiplexer}
  red_response: {value: gain*photodiode.response*wavelengths(1), unit: V/W}
  infrared_response: {value: gain*photodiode.response*wavelengths(2), unit: V/W}
inputs:
  red_in: {unit: W}
  infrared_in: {unit: W}
  ambient: {unit: W, default: 0 W, description: 'other light, taken as 700 nm'}
  red_key: {unit: 1}
  infrared_key: {unit: 1}
blocks:
  photodiode: {type: photodiode, wavelengths: '[wavelengths(1), wavelengths(2), 700 nm]'}
  ground:     {type: ground}
  meter:      {type: current_probe}
  stage:      {type: first_order, gain: gain, time_constant: tau}
  demux:      {type: demultiplexer, kind: kind}
connections:
  - red_in -> photodiode.in1
  - infrared_in -> photodiode.in2
  - ambient -> photodiode.in3
  - ground -- photodiode.b
  - photodiode.a -- meter -- ground
  - meter -> stage -> demux.u
  - red_key -> demux.key1
  - infrared_key -> demux.key2
outputs:
  red: {from: if light == flashing then demux.out1 else gain*photodiode.part1, unit: V}
  infrared: {from: if light == flashing then demux.out2 else gain*photodiode.part2, unit: V}
