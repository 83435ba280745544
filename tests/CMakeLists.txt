find_package(GTest REQUIRED)

add_subdirectory(core)
if(NOT CERTLAT_CORE_ONLY)
  # The other test folders go here.
endif()
