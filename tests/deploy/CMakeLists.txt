add_test(NAME deploy.files COMMAND ${CERTLAT_PYTHON} -B -m unittest test_files
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(deploy.files PROPERTIES TIMEOUT 600 ENVIRONMENT CERTLATD=$<TARGET_FILE:certlatd>)
