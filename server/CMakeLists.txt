add_library(certlat_embedded STATIC
  embedded.cpp
  jobs/job.cpp
  jobs/machine.cpp
  jobs/memory.cpp
  jobs/scheduler.cpp
  tasks/dispatch.cpp
  tasks/reduction.cpp
  tasks/search.cpp)
certlat_configure(certlat_embedded)
target_include_directories(certlat_embedded PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_definitions(certlat_embedded PUBLIC $<BUILD_INTERFACE:CERTLAT_SERVER_VERSION="${PROJECT_VERSION}">)
target_link_libraries(certlat_embedded PUBLIC certlat_proto)

if(NOT CERTLAT_PROGRAMS)
  return()
endif()

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp REQUIRED)
find_package(spdlog REQUIRED)
find_path(GRPC_PROTO_DIR grpc/reflection/v1/reflection.proto REQUIRED
  PATHS /usr/share /usr/local/share PATH_SUFFIXES grpc-proto)

# Reflection serves the specification itself, comments included.
certlat_generate_messages(reflection ${GRPC_PROTO_DIR} grpc/reflection/v1/reflection.proto)
file(GLOB specification CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/proto/certlat/v1/*.proto)
set(descriptors ${PROJECT_BINARY_DIR}/generated/descriptor_set)
add_custom_command(OUTPUT ${descriptors}.inc DEPENDS ${specification} VERBATIM
  COMMAND protobuf::protoc -I${PROJECT_SOURCE_DIR}/proto -I${GRPC_PROTO_DIR} --include_imports
          --include_source_info -o ${descriptors} certlat/v1/service.proto grpc/health/v1/health.proto
  COMMAND ${CMAKE_COMMAND} -DINPUT=${descriptors} -DOUTPUT=${descriptors}.inc
          -P ${CMAKE_CURRENT_SOURCE_DIR}/rpc/embed_bytes.cmake)
add_custom_target(certlat_reflection DEPENDS ${reflection} ${descriptors}.inc)
add_dependencies(certlat_generated certlat_reflection)

add_library(certlat_server STATIC ${reflection}
  monitor/log.cpp
  monitor/metrics.cpp
  rpc/job_call.cpp
  rpc/pulse.cpp
  rpc/reflection.cpp
  rpc/security.cpp
  rpc/server.cpp
  rpc/supervisor.cpp
  rpc/worker_pool.cpp)
add_dependencies(certlat_server certlat_reflection)
certlat_configure(certlat_server)
target_link_libraries(certlat_server PUBLIC certlat_embedded PRIVATE gRPC::grpc++ OpenSSL::Crypto
  nlohmann_json::nlohmann_json prometheus-cpp::pull spdlog::spdlog)

add_executable(certlatd daemon/flags.cpp daemon/main.cpp)
if(NOT CERTLAT_SANITIZE MATCHES address)  # That sanitizer has its own operator new.
  target_sources(certlatd PRIVATE daemon/allocator.cpp)
endif()
certlat_configure(certlatd)
target_link_libraries(certlatd PRIVATE certlat_server CLI11::CLI11)
set_source_files_properties(daemon/flags.cpp PROPERTIES COMPILE_OPTIONS -O0)  # It runs once.
