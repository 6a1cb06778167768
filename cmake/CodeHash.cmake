# Adds library_code_hash() to the target: the hash of all that can change a simulated regret. A file counts unless it is
# known not to, so a new one is never missed.
function(brokerage_code_hash target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
       "${PROJECT_SOURCE_DIR}/theory/*.?pp" "${PROJECT_SOURCE_DIR}/sim/*.?pp")
  list(FILTER sources EXCLUDE REGEX "^theory/(checks|claims)/|^sim/(experiments|output|replay)/|^sim/(live|verify)")
  list(APPEND sources CMakeLists.txt cmake/Layers.cmake)
  string(TOUPPER "CMAKE_CXX_FLAGS_${CMAKE_BUILD_TYPE}" type_flags)
  string(SHA256 toolchain "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} ${CMAKE_SYSTEM_PROCESSOR} \
${CMAKE_CXX_FLAGS} ${${type_flags}} ${Boost_VERSION}")
  set(output "${PROJECT_BINARY_DIR}/code_hash.cpp")
  add_custom_command(OUTPUT "${output}" DEPENDS ${sources} cmake/CodeHash.cmake VERBATIM
                     WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                     COMMAND "${CMAKE_COMMAND}" "-DSOURCES=${sources}" -DTOOLCHAIN=${toolchain} "-DOUTPUT=${output}"
                             -P cmake/CodeHash.cmake)
  # A target of its own, or no file of the layer would be compiled before the layers below it are linked.
  add_library(brokerage_code_hash OBJECT "${output}")
  set_target_properties(brokerage_code_hash PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:brokerage_code_hash>)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  set(all "${TOOLCHAIN}")
  foreach(source IN LISTS SOURCES)
    file(SHA256 "${source}" hash)
    string(APPEND all " ${source} ${hash}")
  endforeach()
  string(SHA256 hash "${all}")
  file(WRITE "${OUTPUT}"
       "#include <string>\nnamespace brokerage {\nstd::string library_code_hash() { return \"${hash}\"; }\n}\n")
endif()
