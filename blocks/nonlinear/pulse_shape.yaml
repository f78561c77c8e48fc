description: A typical arterial beat of six harmonics, from 0 at a phase of 0.052 to 1 at 1.231.
source: The mean of 90 beats of record 3975656_0015 of the MIMIC-III Waveform Database (PhysioNet).
symbol: pulse_wave
inputs:
  phase: {unit: rad, description: a beat takes 2 pi}
outputs:
  y: {unit: 1}
equations:
  - y = (cos(phase - 1.84) + 0.516*cos(2*phase - 2.82) + 0.254*cos(3*phase + 2.50) + 0.088*cos(4*phase + 2.10)
      + 0.094*cos(5*phase + 2.08) + 0.075*cos(6*phase + 1.22) + 1.031736)/(1.535221 + 1.031736)
