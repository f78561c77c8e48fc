find_package(yaml-cpp REQUIRED)
find_package(hwy REQUIRED)

sensim_layer(core)
target_link_libraries(sensim_core PRIVATE yaml-cpp hwy::hwy)
