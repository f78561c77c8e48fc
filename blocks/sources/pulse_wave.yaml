description: A typical arterial pressure wave of six harmonics, spanning diastolic to systolic.
source: The mean of 90 beats of record 3975656_0015 of the MIMIC-III Waveform Database (PhysioNet).
symbol: pulse_wave
parameters:
  systolic: {value: 120 mmHg, unit: Pa, description: highest pressure}
  diastolic: {value: 80 mmHg, unit: Pa, description: lowest pressure}
  rate: {value: 60 bpm, unit: Hz, min: 0, description: heart rate}
variables:
  phase: {unit: rad}
  shape: {unit: 1, description: spans -1.031736 to 1.535221}
outputs:
  y: {unit: Pa}
equations:
  - phase = 2*pi*rate*t
  - shape = cos(phase - 1.84) + 0.516*cos(2*phase - 2.82) + 0.254*cos(3*phase + 2.50)
      + 0.088*cos(4*phase + 2.10) + 0.094*cos(5*phase + 2.08) + 0.075*cos(6*phase + 1.22)
  - y = diastolic + (systolic - diastolic)/(1.535221 + 1.031736)*(shape + 1.031736)
