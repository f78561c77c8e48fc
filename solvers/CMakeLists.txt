# SUNDIALS' own CMake package would pull in MPI and PETSc, so its serial libraries are found one by one.
find_path(SUNDIALS_INCLUDE_DIR sundials/sundials_config.h REQUIRED)
find_path(KLU_INCLUDE_DIR klu.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(KLU_LIBRARY klu REQUIRED)

add_library(sensim_sundials INTERFACE)
target_include_directories(sensim_sundials SYSTEM INTERFACE ${SUNDIALS_INCLUDE_DIR} ${KLU_INCLUDE_DIR})
target_link_libraries(sensim_sundials INTERFACE ${KLU_LIBRARY})
foreach(part ida cvode arkode)
  find_library(SUNDIALS_${part} sundials_${part} REQUIRED)
  target_link_libraries(sensim_sundials INTERFACE ${SUNDIALS_${part}})
endforeach()
find_library(SUNDIALS_core sundials_core)
if(SUNDIALS_core)
  target_link_libraries(sensim_sundials INTERFACE ${SUNDIALS_core})
endif()

# Most of a run's time is spent in these.
set_source_files_properties(
  integrators/sundials.cpp integrators/explicit_pair.cpp integrators/newton.cpp integrators/radau.cpp
  integrators/step_limiter.cpp integrators/tolerances.cpp evaluation/checks.cpp evaluation/evaluator.cpp
  ensemble/ensemble_integrator.cpp linear/linear_system.cpp PROPERTIES COMPILE_OPTIONS -O3)
sensim_unit(stepping *.cpp evaluation/*.cpp events/*.cpp initialization/*.cpp integrators/*.cpp)
sensim_layer(solvers sensim_core)
target_link_libraries(sensim_solvers PRIVATE sensim_sundials Eigen3::Eigen)
# Vectors are passed by value only between functions that are inlined.
target_compile_options(sensim_solvers PRIVATE -Wno-psabi)
