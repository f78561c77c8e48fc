# Writes the C++ file that holds the library: a folder is a group, and a file is a block.
file(GLOB definitions ${FOLDER}/*/*.yaml)
set(entries "")
foreach(path ${definitions})
  cmake_path(GET path STEM name)
  cmake_path(GET path PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  file(READ ${path} text)
  string(APPEND entries "    {\"${group}\", \"${name}\", R\"yaml(${text})yaml\"},\n")
endforeach()
file(READ ${FOLDER}/prelude.yaml prelude)
file(WRITE ${OUTPUT} "#include \"blocks/built_in.hpp\"

const sensim::Library& sensim::built_in_library() {
  static constexpr LibraryFile blocks[] = {
${entries}  };
  static const Library library(blocks, {\"\", \"environment\", R\"yaml(${prelude})yaml\"});
  return library;
}
")
