find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

pybind11_add_module(_core MODULE NO_EXTRAS module.cpp spelling.cpp unlocked.cpp)
target_link_libraries(_core PRIVATE sensim_front)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)

if(SKBUILD)
  install(TARGETS _core DESTINATION sensim)
  install(TARGETS sensim DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  set_target_properties(_core PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
