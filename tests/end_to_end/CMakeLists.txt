set(CERTLAT_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python that has grpcio, protobuf and mpmath")

# Each test_NAME.py is one CTest test, end_to_end.NAME.
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
list(TRANSFORM modules REPLACE "^test_(.*)[.]py$" "\\1")
foreach(module IN LISTS modules)
  add_test(NAME end_to_end.${module} COMMAND ${CERTLAT_PYTHON} -B -m unittest test_${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_property(TEST end_to_end.${module} PROPERTY TIMEOUT 600)
  set_property(TEST end_to_end.${module} PROPERTY ENVIRONMENT_MODIFICATION
    PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin
    PYTHONPATH=set:${PROJECT_BINARY_DIR}/python
    CERTLAT_BUILD_DIR=set:${PROJECT_BINARY_DIR})
endforeach()
