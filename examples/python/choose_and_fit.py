"""Chooses a hose for the pneumatic sensor, then finds an unknown capillary from a noisy recording."""

import numpy as np
import sensim

model = sensim.load("pneumatic_sensor")

designs = model.sweep({"d3": (np.linspace(1.75, 3, 6), "mm")})
widest = designs["d3"][designs["pass"]].max()
print(f"The widest hose that passes is {widest} mm")

poles = model.linearize("artery", "p2", set={"d3": (widest, "mm"), "artery": "14 kPa"}).poles
print(f"At 14 kPa its poles are {np.round(poles)} per second")

# A simulated bench stands in for a real one: its capillary is 12 mm long, and its transducer has 20 Pa of noise.
bench = model.run(set={"l": "12 mm"})
noise = np.random.default_rng(1).normal(0, 0.02, len(bench))
recorded = sensim.Wave(bench.t, bench["p2"] + noise, "kPa")

fit = model.fit(against={"p2": recorded}, free="l")
print(f"The capillary is {fit.parameters['l']} long, between {fit['low'][0]:.2f} and {fit['high'][0]:.2f}")
fit.plot().save("fit.svg")
