cmake_minimum_required(VERSION 3.20)
project(sensim VERSION 0.1.0 LANGUAGES C CXX)

option(SENSIM_WERROR "Treat compiler warnings as errors" OFF)
option(SENSIM_TESTS "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -fno-math-errno
                    -fno-semantic-interposition)
if(SENSIM_WERROR)
  add_compile_options(-Werror)
endif()

find_package(fmt REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)

# One folder is one library. It sees only its own headers and those of the layers that it links, so an
# include against the direction of the layers does not compile.
function(sensim_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*.cpp)
  set(view ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${name} SYMBOLIC)
  add_library(sensim_${name} STATIC ${sources})
  target_include_directories(sensim_${name} PUBLIC ${view})
  target_link_libraries(sensim_${name} PUBLIC ${ARGN} fmt::fmt)
endfunction()

add_subdirectory(core)
add_subdirectory(blocks)
add_subdirectory(signals)
add_subdirectory(solvers)
add_subdirectory(studies)
add_subdirectory(report)
add_subdirectory(cli)
add_subdirectory(benchmarks EXCLUDE_FROM_ALL)

if(SENSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
