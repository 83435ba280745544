find_package(GTest REQUIRED)

add_subdirectory(core)
if(NOT CERTLAT_CORE_ONLY)
  add_subdirectory(benchmarks)
  # The other test folders go here.
endif()
