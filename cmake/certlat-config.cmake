# find_package(certlat) gives the targets certlat::client and certlat::embedded.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(Protobuf)
find_dependency(gRPC CONFIG)

include(${CMAKE_CURRENT_LIST_DIR}/certlat-targets.cmake)
