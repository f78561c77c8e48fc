title: Two cascaded tanks with overflow
description: >
  A pump fills the upper tank, which drains into the lower one. Each overflows when full, and a share of what the upper
  spills reaches the lower. Levels are in the volts of the lower tank's sensor. The values here are rough starts.
source: Schoukens, Mattsson, Wigren and Noel, the Cascaded Tanks benchmark

parameters:
  pump:    {value: 0.05 (1/s), min: 0, description: rise of the upper level for a volt on the pump}
  drain1:  {value: 0.05 V^0.5/s, min: 0, description: fall of the upper level}
  feed:    {value: 0.05 V^0.5/s, min: 0, description: the rise that this makes below}
  drain2:  {value: 0.05 V^0.5/s, min: 0, description: fall of the lower level}
  spill:   {value: 0.5, min: 0, description: rise below for a unit of overflow above}
  dead:    {value: 0 V, description: pump voltage at which nothing flows}
  empty:   {value: 0 V, description: reading of the empty lower tank}
  brim:    {value: 10 V, description: reading of the full lower tank}
  start1:  {value: 5 V, min: 0, max: 10 V}
  start2:  {value: 5 V, min: 0, max: 10 V}

inputs:
  u: {unit: V, description: pump voltage}

variables:
  upper:    {unit: V, initial: start1, description: 'scaled so that full is 10 V, as no sensor sees it'}
  rise1:    {unit: V/s}
  rise2:    {unit: V/s}
  overflow: {unit: V/s}

outputs:
  y: {unit: V, initial: start2, description: level of the lower tank}

equations:
  - rise1 = pump*max(u - dead, 0) - drain1*sqrt(max(upper, 0))
  # Within a second's rise of the brim, a tank spills what does not fit.
  - der(upper) = min(rise1, (10 V - upper)/1 s)
  - overflow = rise1 - der(upper)
  - rise2 = feed*sqrt(max(upper, 0)) + spill*overflow - drain2*sqrt(max(y - empty, 0))
  - der(y) = min(rise2, (brim - y)/1 s)

studies:
  estimate:
    type: fit
    free: [pump, drain1, feed, drain2, spill, dead, empty, start1, start2]
