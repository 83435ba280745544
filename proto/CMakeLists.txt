# certlat_generate_messages(OUT ROOT FILE...) compiles .proto files, named relative to ROOT, and
# sets OUT to the C++ sources. Lite messages need no start-up work, and keep unknown
# fields as bytes, so that a message takes memory in proportion to its size.
function(certlat_generate_messages out root)
  set(folder ${PROJECT_BINARY_DIR}/generated)
  list(TRANSFORM ARGN PREPEND ${root}/ OUTPUT_VARIABLE inputs)
  list(TRANSFORM ARGN REPLACE "(.*)\\.proto$" "${folder}/\\1.pb.cc" OUTPUT_VARIABLE sources)
  list(TRANSFORM ARGN REPLACE "(.*)\\.proto$" "${folder}/\\1.pb.h" OUTPUT_VARIABLE headers)
  file(MAKE_DIRECTORY ${folder})
  add_custom_command(OUTPUT ${sources} ${headers} DEPENDS ${inputs} VERBATIM
    COMMAND protobuf::protoc -I${root} --cpp_out=lite:${folder} ${inputs})
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -w)
  set(${out} ${sources} PARENT_SCOPE)
endfunction()

file(GLOB specification CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} certlat/v1/*.proto)
certlat_generate_messages(messages ${CMAKE_CURRENT_SOURCE_DIR} ${specification})
add_custom_target(certlat_messages DEPENDS ${messages})
add_dependencies(certlat_generated certlat_messages)

add_library(certlat_proto STATIC ${messages}
  common.cpp
  integers.cpp
  reduction.cpp
  search.cpp)
add_dependencies(certlat_proto certlat_messages)
certlat_configure(certlat_proto)
target_include_directories(certlat_proto PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(certlat_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/generated>)
target_link_libraries(certlat_proto PUBLIC certlat_core protobuf::libprotobuf)
