cmake_minimum_required(VERSION 3.25)
project(certlat VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Lattice reduction that proves its answer")

option(CERTLAT_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(CERTLAT_CORE_ONLY "Build only the mathematics, without gRPC" OFF)
option(CERTLAT_PLAIN "Leave out the AVX2 and AVX-512 kernels" OFF)
option(CERTLAT_WERROR "Treat warnings as errors" OFF)
set(CERTLAT_SANITIZE "" CACHE STRING "A value for -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/targets.cmake)

# Depends on all generated code, which the linters need before anything is compiled.
add_custom_target(certlat_generated)

add_subdirectory(core)
if(NOT CERTLAT_CORE_ONLY)
  find_package(Protobuf REQUIRED)
  find_package(gRPC CONFIG REQUIRED)
  add_subdirectory(proto)
  add_subdirectory(server)
  add_subdirectory(client/library)
  add_subdirectory(client/formats)
  add_subdirectory(client/oracles)
  add_subdirectory(client/fields)
  add_subdirectory(client/certificates)
endif()
if(CERTLAT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
