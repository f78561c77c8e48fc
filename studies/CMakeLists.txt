find_package(Boost REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(nlopt REQUIRED IMPORTED_TARGET GLOBAL nlopt)

sensim_layer(studies sensim_blocks sensim_solvers sensim_signals Threads::Threads)
target_link_libraries(sensim_studies PRIVATE Eigen3::Eigen Boost::headers PkgConfig::nlopt)
set_source_files_properties(journal.cpp PROPERTIES COMPILE_DEFINITIONS SENSIM_VERSION="${PROJECT_VERSION}")
