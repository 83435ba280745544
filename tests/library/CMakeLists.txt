certlat_test(library_test SOURCES jobs_test.cpp resume_test.cpp
  LIBRARIES certlat_client certlat_embedded service_support)
