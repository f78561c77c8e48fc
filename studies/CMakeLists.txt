sensim_layer(studies sensim_blocks sensim_solvers sensim_signals Threads::Threads)
