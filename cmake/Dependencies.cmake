# The libraries that the layers link to. The installed package includes this file too.
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(BZip2 REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(LibArchive REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(SQLite3 REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus 3 REQUIRED)
find_package(ZLIB REQUIRED)

# These ship no CMake package, or not everywhere.
foreach(library csv glpk gmp mpfi mpfr utf8proc zstd)
  if(NOT TARGET brokerage::${library})
    find_path(BROKERAGE_${library}_INCLUDE_DIR ${library}.h REQUIRED)
    find_library(BROKERAGE_${library}_LIBRARY ${library} REQUIRED)
    add_library(brokerage::${library} UNKNOWN IMPORTED)
    set_target_properties(brokerage::${library} PROPERTIES
                          IMPORTED_LOCATION "${BROKERAGE_${library}_LIBRARY}"
                          INTERFACE_INCLUDE_DIRECTORIES "${BROKERAGE_${library}_INCLUDE_DIR}")
  endif()
endforeach()
