certlat_test(input_test
  SOURCES certificates_test.cpp fields_test.cpp formats_test.cpp oracles_test.cpp
  LIBRARIES certlat_certificates certlat_fields)
target_compile_definitions(input_test PRIVATE CERTLAT_SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")

add_test(NAME random_fields COMMAND ${CERTLAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/random_fields.py
         $<TARGET_FILE:certlat> --count 8)
set_tests_properties(random_fields PROPERTIES TIMEOUT 600)
