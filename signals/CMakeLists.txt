find_package(PkgConfig REQUIRED)
pkg_check_modules(formats REQUIRED IMPORTED_TARGET GLOBAL expat libzip matio)
find_library(EDFLIB edf REQUIRED)

sensim_layer(signals sensim_core)
target_link_libraries(sensim_signals PRIVATE PkgConfig::formats ${EDFLIB})
target_link_libraries(sensim_signals PRIVATE Eigen3::Eigen)
