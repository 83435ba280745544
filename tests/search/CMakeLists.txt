certlat_test(search_test
  SOURCES blocks_test.cpp enumeration_test.cpp reference.cpp relation_test.cpp
  LIBRARIES certlat_core)
