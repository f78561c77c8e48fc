find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

sensim_layer(cli sensim_report)
target_link_libraries(sensim_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(sensim_cli PRIVATE SENSIM_VERSION="${PROJECT_VERSION}")
# These are all templates, and none of the program's time is spent in them.
file(GLOB schema_sources schema/*.cpp)
set_source_files_properties(command_line.cpp json.cpp ${schema_sources} PROPERTIES COMPILE_OPTIONS -O1)

get_target_property(sources sensim_cli SOURCES)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
set_target_properties(sensim_cli PROPERTIES SOURCES "${sources}")
add_executable(sensim main.cpp)
target_link_libraries(sensim PRIVATE sensim_cli)
set_target_properties(sensim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(write_manual manual/main.cpp)
target_link_libraries(write_manual PRIVATE sensim_cli)
target_compile_definitions(write_manual PRIVATE SENSIM_VERSION="${PROJECT_VERSION}")
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/sensim.1 DEPENDS write_manual VERBATIM
                   COMMAND write_manual ${PROJECT_BINARY_DIR}/sensim.1)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/sensim.schema.json DEPENDS sensim VERBATIM
                   COMMAND sensim schema -o ${PROJECT_BINARY_DIR}/sensim.schema.json)
add_custom_target(manual ALL DEPENDS ${PROJECT_BINARY_DIR}/sensim.1 ${PROJECT_BINARY_DIR}/sensim.schema.json)
