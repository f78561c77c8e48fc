find_package(CLI11 REQUIRED)

add_library(sensim_cli STATIC)
sensim_sources(sensim_cli command_line.cpp options.cpp terminal.cpp watch.cpp watched_files.cpp)
sensim_expose(sensim_cli PUBLIC cli ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(sensim_cli PRIVATE sensim_front CLI11::CLI11)

add_executable(sensim main.cpp)
target_link_libraries(sensim PRIVATE sensim_cli)
set_target_properties(sensim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(write_reference)
sensim_sources(write_reference reference/main.cpp reference/man_page.cpp reference/key_pages.cpp)
target_link_libraries(write_reference PRIVATE sensim_cli sensim_front)
set_target_properties(write_reference PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/sensim.1 DEPENDS write_reference VERBATIM
                   COMMAND write_reference ${PROJECT_BINARY_DIR}/sensim.1)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/sensim.schema.json DEPENDS sensim VERBATIM
                   COMMAND sensim schema -o ${PROJECT_BINARY_DIR}/sensim.schema.json)
add_custom_target(manual ALL DEPENDS ${PROJECT_BINARY_DIR}/sensim.1 ${PROJECT_BINARY_DIR}/sensim.schema.json)
