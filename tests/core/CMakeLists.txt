add_library(core_test_support STATIC support/exact.cpp support/samples.cpp)
certlat_configure(core_test_support)
target_compile_options(core_test_support PRIVATE -O1)
target_link_libraries(core_test_support PUBLIC certlat_core)

certlat_test(core_test
  SOURCES arithmetic/determinant_test.cpp arithmetic/floating_point_test.cpp
          arithmetic/integer_row_test.cpp certified/enclosure_test.cpp certified/oracle_test.cpp
          certified/path_test.cpp heuristic/digit_matrix_test.cpp lattice/same_lattice_test.cpp
          lattice/sketch_test.cpp job_test.cpp reduce_test.cpp sabotage_test.cpp verify_test.cpp
  LIBRARIES core_test_support)
set_target_properties(core_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 6)
