find_package(nlohmann_json REQUIRED)

add_library(certlat_certificates STATIC recheck.cpp record.cpp recorder.cpp)
certlat_configure(certlat_certificates)
target_link_libraries(certlat_certificates PUBLIC certlat_oracles PRIVATE nlohmann_json::nlohmann_json)
