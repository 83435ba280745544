find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)

add_executable(certlat
  checkpoint.cpp
  command.cpp
  commands/closest.cpp
  commands/health.cpp
  commands/ideal.cpp
  commands/reduce.cpp
  commands/relation.cpp
  commands/shortest.cpp
  commands/verify.cpp
  connection.cpp
  console.cpp
  error.cpp
  files.cpp
  heap.cpp
  interrupt.cpp
  job.cpp
  json.cpp
  main.cpp
  plot/plot.cpp
  plot/profile.cpp
  reduction.cpp
  search.cpp
  settings.cpp
  wording.cpp)
certlat_configure(certlat)
target_compile_definitions(certlat PRIVATE CERTLAT_VERSION="${PROJECT_VERSION}")
target_link_libraries(certlat PRIVATE
  certlat_client certlat_embedded certlat_certificates certlat_fields certlat_oracles
  certlat_formats CLI11::CLI11 nlohmann_json::nlohmann_json OpenSSL::Crypto)
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O0)  # CLI11 builds slowly.
