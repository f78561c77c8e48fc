find_package(yaml-cpp REQUIRED)
find_package(hwy REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET GLOBAL uchardet)

sensim_layer(core)
target_link_libraries(sensim_core PRIVATE yaml-cpp hwy::hwy Iconv::Iconv PkgConfig::uchardet)
