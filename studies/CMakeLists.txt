sensim_layer(studies sensim_blocks sensim_solvers sensim_signals Threads::Threads)
target_link_libraries(sensim_studies PRIVATE Eigen3::Eigen)
