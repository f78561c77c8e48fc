# How the folders of the source become libraries.

# Lets a target and its users include the files of a folder as NAME/FILE, and no other folder beside it.
function(sensim_expose target scope name folder)
  set(view ${CMAKE_CURRENT_BINARY_DIR}/${target}_${scope})
  cmake_path(GET name PARENT_PATH parent)
  file(MAKE_DIRECTORY ${view}/${parent})
  file(CREATE_LINK ${folder} ${view}/${name} SYMBOLIC)
  target_include_directories(${target} ${scope} ${view})
endfunction()

# Adds sources, which are relative to this folder, to a target.
#
# Most of a compiler's time goes into the same templates of the standard library, again for each file. So the files
# of one subfolder are compiled as one (a unity build), and private names must differ among them. Files that have
# the same COMPILE_OPTIONS form a group whatever their folder, and those with SKIP_UNITY_BUILD_INCLUSION stay alone.
function(sensim_sources target)
  set(groups "")
  foreach(source IN LISTS ARGN)
    get_source_file_property(alone ${source} SKIP_UNITY_BUILD_INCLUSION)
    if(alone OR NOT SENSIM_UNITY)
      target_sources(${target} PRIVATE ${source})
      continue()
    endif()
    get_property(options SOURCE ${source} PROPERTY COMPILE_OPTIONS)
    cmake_path(GET source PARENT_PATH folder)
    get_property(named SOURCE ${source} PROPERTY UNITY_GROUP)
    if(options)
      set(folder ${options})
    elseif(named)
      set(folder ${named})
    endif()
    string(MAKE_C_IDENTIFIER "${target}_${folder}" group)
    list(APPEND groups ${group})
    set(${group}_options ${options})
    # A relative path lets ccache serve another checkout.
    file(RELATIVE_PATH path ${CMAKE_CURRENT_BINARY_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/${source})
    string(APPEND ${group}_text "#include \"${path}\"  // NOLINT(bugprone-suspicious-include)\n")
  endforeach()
  list(REMOVE_DUPLICATES groups)
  foreach(group IN LISTS groups)
    file(CONFIGURE OUTPUT ${group}.cpp CONTENT "${${group}_text}" @ONLY)
    set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/${group}.cpp PROPERTIES COMPILE_OPTIONS "${${group}_options}")
    target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${group}.cpp)
  endforeach()
  # Only its own files include a source, so its private types may be members of its public ones.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# Makes one unit of the files that match these patterns, for folders that are too small to be worth a unit each.
function(sensim_unit name)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
endfunction()

# One folder is one library. It sees only its own headers and those of the layers that it links, so an include
# against the direction of the layers does not compile. Set the properties of its sources first.
function(sensim_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  add_library(sensim_${name} STATIC)
  sensim_sources(sensim_${name} ${sources})
  sensim_expose(sensim_${name} PUBLIC ${name} ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(sensim_${name} PUBLIC ${ARGN} fmt::fmt)
endfunction()
