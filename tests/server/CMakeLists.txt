certlat_test(server_test SOURCES sharing_test.cpp ${PROJECT_SOURCE_DIR}/server/daemon/allocator.cpp
  LIBRARIES certlat_embedded service_support)

# The Python tests are a client written from the .proto files alone.
set(CERTLAT_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python that has grpcio, protobuf and mpmath")
foreach(topic limits operation protocol security)
  add_test(NAME server.${topic} COMMAND ${CERTLAT_PYTHON} -B -m unittest test_${topic}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(server.${topic} PROPERTIES TIMEOUT 600
    ENVIRONMENT "CERTLATD=$<TARGET_FILE:certlatd>;GRPC_PROTO_DIR=${GRPC_PROTO_DIR}")
endforeach()
