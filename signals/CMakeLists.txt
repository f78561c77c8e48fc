find_package(PkgConfig REQUIRED)
pkg_check_modules(expat REQUIRED IMPORTED_TARGET GLOBAL expat)

sensim_layer(signals sensim_core)
target_link_libraries(sensim_signals PRIVATE PkgConfig::expat ${CMAKE_DL_LIBS} Eigen3::Eigen)

# For a library that is loaded when it is needed: see formats/loaded_library.hpp.
function(sensim_loads name package)
  pkg_check_modules(${name} REQUIRED IMPORTED_TARGET GLOBAL ${package})
  list(GET ${name}_LINK_LIBRARIES 0 link)
  file(REAL_PATH ${link} path)
  set_property(GLOBAL APPEND PROPERTY sensim_loaded_libraries ${path})
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" path ${path})
  target_compile_definitions(sensim_signals PRIVATE SENSIM_${name}_PATH="${path}")
  target_include_directories(sensim_signals SYSTEM PRIVATE ${${name}_INCLUDE_DIRS})
endfunction()
sensim_loads(MATIO matio)
sensim_loads(ZIP libzip)
