certlat_test(input_test
  SOURCES certificates_test.cpp fields_test.cpp formats_test.cpp oracles_test.cpp
  LIBRARIES certlat_certificates certlat_fields)
target_compile_definitions(input_test PRIVATE CERTLAT_SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")
