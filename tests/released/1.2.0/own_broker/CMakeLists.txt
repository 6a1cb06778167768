# With brokerage installed:  cmake -B build [-DCMAKE_PREFIX_PATH=PREFIX]
# Or fetched:                cmake -B build -DBROKERAGE_GIT_URL=URL
cmake_minimum_required(VERSION 3.21)
project(own_broker LANGUAGES CXX)

if(BROKERAGE_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(brokerage GIT_REPOSITORY "${BROKERAGE_GIT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(brokerage)
else()
  find_package(brokerage 1.0 REQUIRED)
endif()

add_executable(own_broker main.cpp)
target_link_libraries(own_broker PRIVATE brokerage::brokerage)
