description: >
  The flow out of a heart: a pulse that peaks early, a short backflow as the valve shuts, and a pause.
  Every beat delivers the same volume, while the rate swings with the breath.
symbol: pulse_wave
parameters:
  stroke_volume: {value: 70 mL, unit: m^3, min: 0, description: net of the backflow}
  rate: {value: 60 bpm, unit: Hz, min: 0, description: mean heart rate}
  systole: {value: 0.35, unit: 1, min: 0.05, max: 0.9, description: the share of a beat that ejects}
  backflow: {value: 2 %, unit: 1, min: 0, description: as a share of the stroke volume}
  variability: {value: 0, unit: 1, min: 0, max: 0.9, description: relative amplitude of the rate's swing}
  breathing: {value: 15 bpm, unit: Hz, min: 1 mHz, description: frequency of that swing}
variables:
  beats: {unit: 1, description: since time zero}
  part: {unit: 1, description: 'of the ejection that is over; the valve shuts from 1 to 1.1'}
outputs:
  y: {unit: m^3/s}
equations:
  - beats = rate*(t + variability*sin(2*pi*breathing*t)/(2*pi*breathing))
  - part = mod(beats, 1)/systole
  - y = stroke_volume*rate*(1 + variability*cos(2*pi*breathing*t))/systole*pi/2
      * (if part < 1 then (1 + backflow)*sin(pi*part)*(1 + cos(pi*part)/2)
      else if part < 1.1 then -10*backflow*sin(10*pi*(part - 1)) else 0)
