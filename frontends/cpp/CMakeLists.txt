# The installed library. It exports only what this folder defines, so its users need none of our dependencies' headers.
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/include/sensim)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/core/base/error.hpp ${CMAKE_CURRENT_BINARY_DIR}/include/sensim/error.hpp SYMBOLIC)

add_library(sensim_api SHARED)
sensim_sources(sensim_api engine.cpp model.cpp result.cpp simulation.cpp)
add_library(sensim::sensim ALIAS sensim_api)
target_include_directories(sensim_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                             $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/include>)
target_compile_features(sensim_api INTERFACE cxx_std_17)
target_link_libraries(sensim_api PRIVATE sensim_front)
target_link_options(sensim_api PRIVATE LINKER:--exclude-libs,ALL LINKER:-Bsymbolic
                                       $<$<NOT:$<BOOL:${SENSIM_SANITIZER}>>:LINKER:--no-undefined>)
set_target_properties(sensim_api PROPERTIES OUTPUT_NAME sensim EXPORT_NAME sensim VERSION ${PROJECT_VERSION}
                                            SOVERSION ${PROJECT_VERSION_MAJOR})
