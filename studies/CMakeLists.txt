find_package(Boost REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(nlopt REQUIRED IMPORTED_TARGET GLOBAL nlopt)

# These only read keys and judge results, once for each run.
set_source_files_properties(validation/validation.cpp fit/student.cpp model/setup_keys.cpp model/recorded_measure.cpp
                            model/recording_cache.cpp PROPERTIES COMPILE_OPTIONS -Og)
sensim_unit(runs model/*.cpp sweep/*.cpp design/*.cpp)
sensim_layer(studies sensim_blocks sensim_solvers sensim_signals Threads::Threads)
target_link_libraries(sensim_studies PRIVATE Eigen3::Eigen Boost::headers PkgConfig::nlopt)
target_compile_definitions(sensim_studies PRIVATE SENSIM_VERSION="${PROJECT_VERSION}")
