find_package(Catch2 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/(e2e|released|proofs)/")
add_executable(brokerage_tests ${sources})
brokerage_compile_options(brokerage_tests)
set_target_properties(brokerage_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 24)
target_include_directories(brokerage_tests PRIVATE .)
target_link_libraries(brokerage_tests PRIVATE brokerage_sim ${fmt})
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_link_libraries(brokerage_tests PRIVATE Catch2::Catch2WithMain)
else()
  target_link_libraries(brokerage_tests PRIVATE Catch2::Catch2)
endif()
target_compile_options(brokerage_tests PRIVATE -O0)  # The time goes into the library, and into compiling.
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(post_prices EXCLUDE_FROM_ALL proofs/post_prices.cpp)
target_link_libraries(post_prices PRIVATE brokerage_sim)
brokerage_compile_options(post_prices)

include(Catch)
catch_discover_tests(brokerage_tests)
