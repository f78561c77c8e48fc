file(GLOB definitions CONFIGURE_DEPENDS */*.yaml ../diagrams/*.yaml ../diagrams/*/*.yaml)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${embedded} -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake prelude.yaml ${definitions}
  COMMENT "Embedding the block library and the shipped diagrams")

sensim_layer(blocks sensim_core)
target_sources(sensim_blocks PRIVATE ${embedded})
