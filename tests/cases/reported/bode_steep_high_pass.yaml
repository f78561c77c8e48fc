# command: bode --from u --to y
# expect: phase(0.5) = 720 +- 0.01
# expect: gain(0.5) = -3.0103 +- 1e-4
title: A steep high pass comes out of rounding only near its cutoff
inputs: {u: {default: 0}}
blocks:
  filter: {type: butterworth, kind: high_pass, order: 16, cutoff: 0.5 Hz, u: u}
outputs: {y: {from: filter}}
