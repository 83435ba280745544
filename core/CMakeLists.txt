find_package(Threads REQUIRED)

add_library(certlat_core STATIC
  arithmetic/instruction_set.cpp)
certlat_configure(certlat_core)
target_include_directories(certlat_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(certlat_core PUBLIC gmpxx gmp PRIVATE mpfi mpfr Threads::Threads)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CERTLAT_PLAIN)
  target_compile_definitions(certlat_core PRIVATE CERTLAT_X86_DISPATCH)
endif()
