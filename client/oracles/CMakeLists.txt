add_library(certlat_oracles STATIC
  child_process.cpp command_oracle.cpp enclosure.cpp entries.cpp evaluator.cpp flint.cpp
  problem.cpp real_number.cpp)
certlat_configure(certlat_oracles)
target_link_libraries(certlat_oracles PUBLIC certlat_formats flint-arb flint)
