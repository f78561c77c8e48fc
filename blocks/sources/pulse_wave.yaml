description: A typical arterial pressure wave of six harmonics, spanning diastolic to systolic.
source: The mean of 90 beats of record 3975656_0015 of the MIMIC-III Waveform Database (PhysioNet).
symbol: pulse_wave
parameters:
  systolic: {value: 120 mmHg, unit: Pa, description: highest pressure}
  diastolic: {value: 80 mmHg, unit: Pa, description: lowest pressure}
  rate: {value: 60 bpm, unit: Hz, min: 0, description: heart rate}
outputs:
  y: {unit: Pa}
blocks:
  shape: {type: pulse_shape, phase: 2*pi*rate*t}
equations:
  - y = diastolic + (systolic - diastolic)*shape.y
checks:
  - require: systolic >= diastolic
    warn: the systolic pressure is below the diastolic, so the wave is upside down
