foreach(program failover soak)
  add_executable(${program} ${program}.cpp)
  certlat_configure(${program})
  target_compile_options(${program} PRIVATE -O0)
  target_link_libraries(${program} PRIVATE certlat_client service_support)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
endforeach()
target_compile_definitions(failover PRIVATE NGINX_CONFIG="${PROJECT_SOURCE_DIR}/deploy/nginx.conf")

# Small counts. docs/deployment.md has the full runs.
add_test(NAME load.soak COMMAND soak 16 300)
add_test(NAME load.failover COMMAND failover 2 1)
set_tests_properties(load.soak load.failover PROPERTIES TIMEOUT 600)
