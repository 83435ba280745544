target_sources(certlat_core PRIVATE
  bkz.cpp
  enumeration.cpp
  frame.cpp
  minimum.cpp
  profile.cpp
  relation.cpp
  short_vectors.cpp
  tours.cpp
  tree.cpp
  window.cpp
  working_basis.cpp)
set_source_files_properties(tours.cpp tree.cpp TARGET_DIRECTORY certlat_core
                            PROPERTIES COMPILE_OPTIONS "-O3;-fno-math-errno"
                                       SKIP_UNITY_BUILD_INCLUSION ON)
