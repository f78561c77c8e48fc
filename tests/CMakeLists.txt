find_package(Catch2 REQUIRED)
include(Catch)

add_library(test_main STATIC main.cpp)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_main PUBLIC SENSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
if(Catch2_VERSION VERSION_LESS 3)
  target_link_libraries(test_main PUBLIC Catch2::Catch2)
else()
  target_link_libraries(test_main PUBLIC Catch2::Catch2WithMain)
endif()
# Tests spend their time in the libraries, and compile several times as fast unoptimised.
target_compile_options(test_main PUBLIC -O0)

# The tests mirror the folders of the source.
function(sensim_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "FOLDERS;LIBRARIES")
  list(TRANSFORM given_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${given_FOLDERS})
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE test_main ${given_LIBRARIES})
  catch_discover_tests(${name}_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")
endfunction()

sensim_tests(signals FOLDERS signals LIBRARIES sensim_signals PkgConfig::MATIO PkgConfig::ZIP)
sensim_tests(engine FOLDERS core blocks solvers studies report operations diagrams LIBRARIES sensim_cli sensim_operations)
sensim_tests(cpp FOLDERS frontends/cpp LIBRARIES sensim::sensim)
add_executable(perform_in_cpp frontends/perform_in_cpp.cpp)
target_link_libraries(perform_in_cpp PRIVATE sensim::sensim)
add_subdirectory(fuzz)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME "a stopped sweep resumes without losing or repeating a row"
         COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/stopped_sweep.py $<TARGET_FILE:sensim>)
add_test(NAME "input past a limit is refused within a cap on memory"
         COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/limits.py $<TARGET_FILE:sensim>)
# A sanitizer reserves far more address space than the cap.
set_tests_properties("input past a limit is refused within a cap on memory" PROPERTIES LABELS capped)
add_test(NAME "a watched command follows its files"
         COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/watch.py $<TARGET_FILE:sensim>)
# A change that is missed shows as a wait without end.
set_tests_properties("a watched command follows its files" PROPERTIES TIMEOUT 600)
add_test(NAME "the man page has every command and option"
         COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/manual.py $<TARGET_FILE:sensim> ${PROJECT_BINARY_DIR}/sensim.1)
add_test(NAME "the reference of keys is current"
         COMMAND sh -c "$0 keys.md && diff keys.md $1" $<TARGET_FILE:write_reference> ${PROJECT_SOURCE_DIR}/docs/keys.md)
# The first python3 on the path may not be the one that the system's packages are for.
execute_process(COMMAND ${Python3_EXECUTABLE} -c "import jsonschema, yaml" RESULT_VARIABLE lacks_modules ERROR_QUIET)
set(schema_python ${Python3_EXECUTABLE})
if(lacks_modules AND EXISTS /usr/bin/python3)
  set(schema_python /usr/bin/python3)
endif()
add_test(NAME "the schema agrees with the parsers"
         COMMAND ${schema_python} ${CMAKE_CURRENT_SOURCE_DIR}/schema.py $<TARGET_FILE:sensim>)
add_test(NAME "what a release made public is still there"
         COMMAND ${schema_python} ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/check.py $<TARGET_FILE:sensim>)
file(GLOB pages CONFIGURE_DEPENDS ../README.md ../docs/*.md ../examples/README.md ../examples/*.yaml)
add_test(NAME "the commands, diagrams and links of the manual work"
         COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/docs.py $<TARGET_FILE:sensim> ${pages})
set_tests_properties("the commands, diagrams and links of the manual work" PROPERTIES LABELS manual)
file(GLOB cases CONFIGURE_DEPENDS cases/*.yaml cases/reported/*.yaml)
file(GLOB sensors CONFIGURE_DEPENDS ../diagrams/*.yaml)
file(GLOB small_diagrams CONFIGURE_DEPENDS blocks/*.yaml ../examples/*.yaml)
foreach(method auto ida cvode radau sdirk)
  add_test(NAME "cases with known answers hold under ${method}"
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/cases/check.py $<TARGET_FILE:sensim> --method=${method} ${cases})
endforeach()
add_test(NAME "the methods agree on random networks with diodes, switches and valves"
         COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/solvers/methods_agree.py $<TARGET_FILE:sensim>)
foreach(instructions avx2 sse4 scalar)
  add_test(NAME "lanes and the sensor hold with ${instructions} instructions" COMMAND engine_tests "*lanes*,*machine code*,the design study*")
  set_tests_properties("lanes and the sensor hold with ${instructions} instructions" PROPERTIES
                       ENVIRONMENT SENSIM_INSTRUCTIONS=${instructions})
endforeach()
foreach(method auto ida cvode explicit radau)
  add_test(NAME "blocks and examples validate under ${method}" COMMAND sensim validate --method ${method} ${small_diagrams})
  set(suited ${sensors})
  if(method STREQUAL ida)
    # IDA starts afresh at each of this diagram's 8000 samples, which takes it a hundred times as long.
    list(FILTER suited EXCLUDE REGEX cuff_monitor)
  endif()
  add_test(NAME "sensors validate under ${method}" COMMAND sensim validate --method ${method} ${suited})
endforeach()

# The wheel's test also runs those of frontends/python. All but the first two need a package index.
foreach(way prefix deb pip git wheel)
  add_test(NAME "installed by ${way}, sensim runs the sensor"
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/install/check.py ${way} ${PROJECT_BINARY_DIR})
  set_tests_properties("installed by ${way}, sensim runs the sensor" PROPERTIES
                       LABELS install RESOURCE_LOCK installing SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 3000)
endforeach()
