# The components `programs`, `development` and `python`, and a .deb that holds all three.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS certlat certlatd COMPONENT programs)

set(libraries core proto embedded client)
foreach(library IN LISTS libraries)
  set_target_properties(certlat_${library} PROPERTIES EXPORT_NAME ${library})
  install(TARGETS certlat_${library} EXPORT certlat-targets COMPONENT development
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endforeach()
install(DIRECTORY core/include/ proto/include/ server/include/ client/library/include/
        TYPE INCLUDE COMPONENT development)
install(DIRECTORY proto/certlat TYPE INCLUDE COMPONENT development)
install(DIRECTORY docs/ TYPE DOC COMPONENT development)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/certlat)
install(EXPORT certlat-targets NAMESPACE certlat:: DESTINATION ${config_folder} COMPONENT development)
write_basic_package_version_file(certlat-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/certlat-config.cmake ${PROJECT_BINARY_DIR}/certlat-config-version.cmake
        DESTINATION ${config_folder} COMPONENT development)

set(CERTLAT_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING
    "Where the Python package goes, below the prefix")
install(DIRECTORY ${PROJECT_BINARY_DIR}/python/certlat DESTINATION ${CERTLAT_INSTALL_PYTHONDIR}
        COMPONENT python PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The certlat project")
set(CPACK_PACKAGE_DESCRIPTION
    "The certlat command line, the certlatd server, and the C++ and Python clients.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-grpcio, python3-protobuf")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libgmp-dev, libgrpc++-dev, libmpfi-dev, libmpfr-dev, \
libprotobuf-dev, protobuf-compiler-grpc")
include(CPack)
