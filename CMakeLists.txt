cmake_minimum_required(VERSION 3.21)
project(brokerage VERSION 1.3.0 LANGUAGES CXX
        DESCRIPTION "Executable companion to Trading Volume Maximization with Online Learning")

option(BROKERAGE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BROKERAGE_PYTHON "Build the Python package" OFF)
option(BROKERAGE_UNITY "Compile files in batches: a faster first build, a slower rebuild" ON)
option(BROKERAGE_HEADER_ONLY "Compile fmt and toml++ in, for when theirs is another C++ standard library" OFF)
option(BROKERAGE_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
endif()

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)
include(cmake/CodeHash.cmake)

# These are only headers, which a user of the installed library does not need.
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.9 REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

set(fmt fmt::fmt)
set(toml tomlplusplus::tomlplusplus)
if(BROKERAGE_HEADER_ONLY)
  set(fmt fmt::fmt-header-only)
  set(toml "")
endif()

# theory <- lowerbounds <- sim <- cli
brokerage_layer(theory)
target_link_libraries(brokerage_theory PUBLIC Boost::headers brokerage::mpfi brokerage::mpfr brokerage::gmp
                      PRIVATE ${fmt} $<BUILD_INTERFACE:Eigen3::Eigen>)
# Boost's ibeta_inv fails its own assertions at some inputs. Without them it throws, and Beta::quantile recovers.
target_compile_definitions(brokerage_theory PRIVATE BOOST_DISABLE_ASSERTS)
brokerage_optimise_less(theory -O1 "checks/|claims/")

brokerage_layer(lowerbounds)
target_link_libraries(brokerage_lowerbounds PUBLIC brokerage_theory PRIVATE ${fmt} brokerage::glpk)
target_compile_options(brokerage_lowerbounds PRIVATE $<$<CONFIG:Release>:-O1>)

brokerage_layer(sim)
target_link_libraries(brokerage_sim PUBLIC brokerage_lowerbounds
                      PRIVATE brokerage::csv brokerage::glpk ${fmt} ${toml} Iconv::Iconv LibArchive::LibArchive
                              BZip2::BZip2 LibLZMA::LibLZMA ZLIB::ZLIB brokerage::zstd OpenSSL::Crypto SQLite::SQLite3
                              TBB::tbb brokerage::utf8proc
                              $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_include_directories(brokerage_sim SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR} ${FAST_FLOAT_INCLUDE_DIR})
brokerage_code_hash(brokerage_sim)
target_compile_definitions(brokerage_sim PRIVATE BROKERAGE_VERSION="${PROJECT_VERSION}"
                           "BROKERAGE_COMPILER=\"${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}\"")
brokerage_optimise_less(sim -O0
                        "detail/run_options|engine/statistics|experiments/|input/(open_setting|read_options|table_)|output/|sweep/|verify")

# What a user links to.
add_library(brokerage INTERFACE)
add_library(brokerage::brokerage ALIAS brokerage)
target_link_libraries(brokerage INTERFACE brokerage_sim)

if(BROKERAGE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(BROKERAGE_PYTHON)
  include(cmake/Python.cmake)
endif()

# Neither a project that fetches this one nor a wheel gets the program.
if(NOT PROJECT_IS_TOP_LEVEL OR SKBUILD)
  return()
endif()

find_package(CLI11 2 REQUIRED)
brokerage_layer(cli EXECUTABLE)
target_link_libraries(brokerage_cli PRIVATE brokerage_sim CLI11::CLI11 ${fmt} nlohmann_json::nlohmann_json)
set_target_properties(brokerage_cli PROPERTIES OUTPUT_NAME brokerage)
target_compile_options(brokerage_cli PRIVATE -O0)  # It only parses and prints, and compiles three times as fast.
brokerage_link_optimised_first(brokerage_cli)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  target_link_libraries(brokerage_cli PRIVATE MPI::MPI_CXX)
  target_compile_definitions(brokerage_cli PRIVATE BROKERAGE_WITH_MPI)
endif()

add_executable(textbook EXCLUDE_FROM_ALL bench/textbook.cpp)
target_compile_features(textbook PRIVATE cxx_std_20)
target_compile_options(textbook PRIVATE -O3 -march=native)

# Here so that it is linted; tests/install builds it as a user would.
add_executable(own_broker EXCLUDE_FROM_ALL examples/own_broker/main.cpp)
target_link_libraries(own_broker PRIVATE brokerage::brokerage)
brokerage_compile_options(own_broker)

include(cmake/Install.cmake)
