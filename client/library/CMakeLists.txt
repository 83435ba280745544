add_library(certlat_client STATIC
  client.cpp
  endpoints.cpp
  job.cpp
  oracle_relay.cpp
  reduce.cpp
  remote.cpp
  saved_work.cpp
  search.cpp
  verify.cpp)
certlat_configure(certlat_client)
target_include_directories(certlat_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(certlat_client PUBLIC certlat_proto PRIVATE gRPC::grpc++)
