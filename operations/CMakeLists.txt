find_package(nlohmann_json REQUIRED)

sensim_unit(shared detail/*.cpp schema/*.cpp)
sensim_layer(operations sensim_report)
target_link_libraries(sensim_operations PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(sensim_operations PRIVATE SENSIM_VERSION="${PROJECT_VERSION}")
# Operations pass the work on to the layers beneath, so they are hardly optimised.
target_compile_options(sensim_operations PRIVATE -Og)

# What a front end links. It sees operations/ and core/base, and nothing between them.
add_library(sensim_front INTERFACE)
sensim_expose(sensim_front INTERFACE operations ${CMAKE_CURRENT_SOURCE_DIR})
sensim_expose(sensim_front INTERFACE core/base ${PROJECT_SOURCE_DIR}/core/base)
target_link_libraries(sensim_front INTERFACE $<LINK_ONLY:sensim_operations> fmt::fmt)
target_compile_options(sensim_front INTERFACE -Og)
