# Writes the C++ file that holds the library, in which a folder is a group and a file is a block, and the shipped diagrams.
function(list_entries result root keeps_folder)
  set(entries "")
  foreach(path ${ARGN})
    cmake_path(RELATIVE_PATH path BASE_DIRECTORY ${root} OUTPUT_VARIABLE name)
    cmake_path(REMOVE_EXTENSION name)
    cmake_path(GET name PARENT_PATH group)
    if(NOT keeps_folder)
      cmake_path(GET name FILENAME name)
    endif()
    file(READ ${path} text)
    string(APPEND entries "    {\"${group}\", \"${name}\", R\"yaml(${text})yaml\"},\n")
  endforeach()
  set(${result} "${entries}" PARENT_SCOPE)
endfunction()

file(GLOB files ${ROOT}/blocks/*/*.yaml)
list_entries(blocks ${ROOT}/blocks FALSE ${files})
file(GLOB_RECURSE files ${ROOT}/diagrams/*.yaml)
list_entries(diagrams ${ROOT}/diagrams TRUE ${files})
file(READ ${ROOT}/blocks/prelude.yaml prelude)
file(WRITE ${OUTPUT} "#include \"blocks/built_in.hpp\"

const sensim::Library& sensim::built_in_library() {
  static constexpr LibraryFile blocks[] = {
${blocks}  };
  static constexpr LibraryFile diagrams[] = {
${diagrams}  };
  static const Library library(blocks, {\"\", \"environment\", R\"yaml(${prelude})yaml\"}, diagrams);
  return library;
}
")
