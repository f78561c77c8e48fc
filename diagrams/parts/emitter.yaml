title: An LED and the stage that sets its current
symbol: {text: LED, show: [gain]}
parameters:
  wavelength: {value: 660 nm, unit: nm}
  width: {value: 0 nm, unit: nm}
  gain: {value: 20 mA, description: current for each unit of the input}
  response: {value: gain*led.efficiency, description: light for each unit of the input}
inputs:
  u: {}
blocks:
  stage:  {type: gain, gain: gain}
  driver: {type: current_source}
  led:    {type: led, wavelength: wavelength, width: width}
  ground: {type: ground}
connections:
  - u -> stage -> driver
  - ground -- driver -- led -- ground
outputs:
  y: {from: led, unit: W}
