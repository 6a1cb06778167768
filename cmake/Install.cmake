# What `make install` and `cpack` ship.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS brokerage_cli)

install(TARGETS brokerage brokerage_theory brokerage_lowerbounds brokerage_sim EXPORT brokerageTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/installed-headers.txt)
file(STRINGS cmake/installed-headers.txt headers REGEX "^[a-z]")
foreach(header IN LISTS headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/brokerage/${folder})
endforeach()
foreach(layer theory lowerbounds sim)
  install(DIRECTORY "${PROJECT_BINARY_DIR}/forwarding/${layer}/brokerage" TYPE INCLUDE)
endforeach()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/brokerage)
write_basic_package_version_file(brokerageConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT brokerageTargets NAMESPACE brokerage:: DESTINATION ${package})
install(FILES cmake/brokerageConfig.cmake cmake/Dependencies.cmake "${PROJECT_BINARY_DIR}/brokerageConfigVersion.cmake"
        DESTINATION ${package})

# The plots and the report, laid out as in the checkout. The report shows the source of each check and proof, and
# pages of the manual.
set(share ${CMAKE_INSTALL_DATADIR}/brokerage)
install(DIRECTORY figures docs DESTINATION ${share} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY proofs DESTINATION ${share} FILES_MATCHING PATTERN "*.v" PATTERN "*.json")
install(DIRECTORY theory/checks DESTINATION ${share}/theory)
install(DIRECTORY lowerbounds/checks DESTINATION ${share}/lowerbounds)
install(PROGRAMS scripts/brokerage-figures scripts/python.sh DESTINATION ${share}/scripts)
file(RELATIVE_PATH launcher "${CMAKE_INSTALL_FULL_BINDIR}"
     "${CMAKE_INSTALL_FULL_DATADIR}/brokerage/scripts/brokerage-figures")
file(CREATE_LINK "${launcher}" "${PROJECT_BINARY_DIR}/installed-launcher" SYMBOLIC)
install(FILES "${PROJECT_BINARY_DIR}/installed-launcher" TYPE BIN RENAME brokerage-figures)

install(FILES README.md CITATION.cff TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN build EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_PACKAGE_CONTACT "The brokerage project" CACHE STRING "The maintainer of the Debian package")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)
set(depends libarchive-dev libboost-dev libcsv-dev libfmt-dev libglpk-dev libgmp-dev libmpfi-dev libmpfr-dev
            libsqlite3-dev libssl-dev libtbb-dev libutf8proc-dev
            libtomlplusplus-dev libbz2-dev liblzma-dev libzstd-dev zlib1g-dev
            python3-jinja2 python3-markdown-it python3-matplotlib python3-mdit-py-plugins libjs-katex fonts-katex)
if(MPI_CXX_FOUND)
  list(APPEND depends openmpi-bin)
endif()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
include(CPack)
