# Stands in for a real bench. flush_synthetic.csv is its output, rounded and laid out as an oscilloscope saves it.
title: A synthetic oscilloscope trace of a fast-flush test
import: catheter_line.yaml
blocks:
  line:  {type: catheter_line, frequency: 17.5 Hz, damping: 0.21, release: 0.103 s}
outputs:
  CH1: {from: 'line*10 mV/mmHg + 20 mV*random(1, round(t/1 ms))', unit: V}
simulation: {stop: 0.5 s, interval: 1 ms}
