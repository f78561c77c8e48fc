sensim_layer(signals sensim_core)
