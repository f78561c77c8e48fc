file(GLOB definitions CONFIGURE_DEPENDS */*.yaml)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR} -DOUTPUT=${embedded} -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake prelude.yaml ${definitions}
  COMMENT "Embedding the block library")

sensim_layer(blocks sensim_core)
target_sources(sensim_blocks PRIVATE ${embedded})
