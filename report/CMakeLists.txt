# Graphviz, gnuplot and rsvg-convert are run as programs, so a command that draws nothing never loads them.
# A page waits for gnuplot and Graphviz, so optimising its code gains nothing.
file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} page/*.cpp)
set_source_files_properties(${pages} PROPERTIES COMPILE_OPTIONS -Og)
sensim_unit(plot *.cpp plot/*.cpp)
sensim_layer(report sensim_studies)
