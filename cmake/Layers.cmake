# The flags of our own targets. They are private: a project that uses the library keeps its own.
function(brokerage_compile_options target)
  # Parsing Boost takes longer than compiling a file of ours, so a target is compiled as one file. Names in anonymous
  # namespaces must therefore differ within a layer.
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD ${BROKERAGE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  if(NOT BROKERAGE_UNITY)
    target_precompile_headers(${target} PRIVATE <algorithm> <filesystem> <functional> <map> <optional> <variant>
                              <boost/multiprecision/mpfi.hpp>)
  endif()
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${BROKERAGE_WERROR}>:-Werror>
      $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O2>  # As fast here as -O3, and quicker to compile.
      -fno-semantic-interposition  # Or position-independent code could inline no function of ours.
      -ffp-contract=off  # A fused multiply-add would round differently on ARM.
      "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 raises these inside its own std::string and std::optional.
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized -Wno-stringop-overread)
  endif()
endfunction()

# Writes, under `root`, a forwarding header for each released header of the layer that has moved.
function(brokerage_forward_moved_headers name root)
  set(list "${PROJECT_SOURCE_DIR}/cmake/moved-headers.txt")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${list}")
  file(MAKE_DIRECTORY "${root}/brokerage")
  file(STRINGS "${list}" moves REGEX "^${name}/")
  foreach(move IN LISTS moves)
    string(REGEX MATCH "^([^ ]+) +([^ ]+)$" move "${move}")
    file(CONFIGURE OUTPUT "${root}/brokerage/${CMAKE_MATCH_1}"
         CONTENT "// This header has moved.\n#pragma once\n#include <brokerage/${CMAKE_MATCH_2}>\n")
  endforeach()
endfunction()

# Makes the folder `name` the target brokerage_<name>, with its headers at <brokerage/name/...>.
# Each layer has an include root of its own that holds only a link to that folder. A target thus sees just the layers
# that it links to, and a wrong-way include fails to compile.
function(brokerage_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${name}/*.cpp")
  if("EXECUTABLE" IN_LIST ARGN)
    add_executable(brokerage_${name} ${sources})
  else()
    add_library(brokerage_${name} STATIC ${sources})
    set_target_properties(brokerage_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME ${name})
    add_library(brokerage::${name} ALIAS brokerage_${name})
    set(forwarding "${PROJECT_BINARY_DIR}/forwarding/${name}")
    brokerage_forward_moved_headers(${name} "${forwarding}")
    target_include_directories(brokerage_${name} INTERFACE "$<BUILD_INTERFACE:${forwarding}>")
  endif()
  set(root "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${root}/brokerage")
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${name}" "${root}/brokerage/${name}" SYMBOLIC)
  target_include_directories(brokerage_${name} PUBLIC "$<BUILD_INTERFACE:${root}>")
  brokerage_compile_options(brokerage_${name})
endfunction()

# Optimises the layer's files that match `pattern` at a lower `level`, for they take longer to compile than to run.
# Call it once the layer is set up.
function(brokerage_optimise_less name level pattern)
  set(layer brokerage_${name})
  get_target_property(sources ${layer} SOURCES)
  set(light ${sources})
  list(FILTER light INCLUDE REGEX "/${name}/(${pattern})[a-z_0-9/]*\\.cpp$")
  list(REMOVE_ITEM sources ${light})
  add_library(${layer}_light OBJECT ${light})
  set_target_properties(${layer}_light PROPERTIES POSITION_INDEPENDENT_CODE ON)
  brokerage_compile_options(${layer}_light)
  target_compile_options(${layer}_light PRIVATE $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:${level}>)
  foreach(property COMPILE_DEFINITIONS INCLUDE_DIRECTORIES LINK_LIBRARIES)
    get_target_property(value ${layer} ${property})
    set_property(TARGET ${layer}_light PROPERTY ${property} ${value})
  endforeach()
  set_property(TARGET ${layer} PROPERTY SOURCES ${sources} $<TARGET_OBJECTS:${layer}_light>)
endfunction()

# Of the copies of a template the linker keeps the first. So the fully optimised objects go before all others.
function(brokerage_link_optimised_first target)
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:brokerage_sim> $<TARGET_OBJECTS:brokerage_theory>)
endfunction()
