file(GLOB sources by_hand/*.cpp)
add_executable(by_hand ${sources})
target_link_libraries(by_hand PRIVATE sensim_sundials)
target_link_options(by_hand PRIVATE LINKER:--as-needed)
set_target_properties(by_hand PROPERTIES OUTPUT_NAME hand_written)

add_executable(solving_only solving_only.cpp)
target_link_libraries(solving_only PRIVATE sensim_studies)
