# Puts the package, with the modules that protoc generates, in python/certlat of the build folder.
find_package(Protobuf REQUIRED)

set(destination ${PROJECT_BINARY_DIR}/python)
file(GLOB modules CONFIGURE_DEPENDS certlat/*.py certlat/py.typed)
file(GLOB protos CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/proto/certlat/v1/*.proto)

add_custom_command(
  OUTPUT ${destination}/certlat/__init__.py
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${destination}/certlat
  COMMAND ${CMAKE_COMMAND} -E make_directory ${destination}/certlat
  COMMAND ${CMAKE_COMMAND} -E copy ${modules} ${destination}/certlat
  COMMAND protobuf::protoc --proto_path=${PROJECT_SOURCE_DIR}/proto --python_out=${destination} ${protos}
  DEPENDS ${modules} ${protos}
  COMMENT "Assembling the Python package"
  VERBATIM)
add_custom_target(certlat_python ALL DEPENDS ${destination}/certlat/__init__.py)
