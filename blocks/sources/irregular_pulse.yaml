description: >
  An arterial pressure whose beats last for random times, as in atrial fibrillation. The longer the heart has had to
  fill, the higher the next beat.
symbol: pulse_wave
parameters:
  systolic: {value: 120 mmHg, unit: Pa, description: the peak of a beat that follows one of the mean length}
  diastolic: {value: 80 mmHg, unit: Pa, description: lowest pressure}
  rate: {value: 60 bpm, unit: Hz, min: 1 bpm, description: mean heart rate}
  irregularity: {value: 0.2, unit: 1, min: 0, max: 0.4, description: 'the deviation of the lengths, which are spread evenly, over their mean'}
  filling: {value: 1, unit: 1, min: 0, max: 1.4, description: 'the relative change in height for one in the length before (assumed)'}
  seed:
    value: 1
    unit: 1
    description: >
      blocks that state the same seed give the same sequence. One that states none is independent of all others: if this
      default would be shared, it takes a seed made from its path
variables:
  beat: {unit: 1, initial: 0, description: its number}
  part: {unit: 1, initial: 0, description: how much of it has passed}
  length: {unit: 1, initial: 1, description: over the mean}
  height: {unit: 1, initial: 1, description: over the mean}
outputs:
  y: {unit: Pa}
blocks:
  shape: {type: pulse_shape, phase: 2*pi*part + 0.052155}
equations:
  - der(part) = rate/length
  - y = diastolic + (systolic - diastolic)*height*shape.y
events:
  - when: part > 1
    then:
      - part = 0
      - beat = pre(beat) + 1
      - height = 1 + filling*(pre(length) - 1)
      - length = 1 + irregularity*sqrt(3)*erf(random(seed, beat)/sqrt(2))
checks:
  - require: systolic >= diastolic
    warn: the systolic pressure is below the diastolic, so the wave is upside down
