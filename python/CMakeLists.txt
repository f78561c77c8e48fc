find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

add_subdirectory(binding)
pybind11_add_module(_core MODULE NO_EXTRAS module.cpp)
target_link_libraries(_core PRIVATE sensim_binding)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
target_compile_definitions(_core PRIVATE SENSIM_VERSION="${PROJECT_VERSION}")
# It is all templates, and none of the time is spent in it.
target_compile_options(_core PRIVATE -O1)

if(SKBUILD)
  install(TARGETS _core DESTINATION sensim)
  install(TARGETS sensim DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  set_target_properties(_core PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
