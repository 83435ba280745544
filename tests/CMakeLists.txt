find_package(GTest REQUIRED)

add_subdirectory(core)
if(CERTLAT_PROGRAMS AND NOT CERTLAT_CORE_ONLY)
  add_subdirectory(benchmarks)
  add_subdirectory(end_to_end)
  add_subdirectory(fuzz)
  add_subdirectory(input)
endif()
