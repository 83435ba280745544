find_package(Threads REQUIRED)

add_library(certlat_core STATIC
  arithmetic/determinant.cpp
  arithmetic/instruction_set.cpp
  arithmetic/integer_row.cpp
  arithmetic/product.cpp
  certified/backward_gram_schmidt.cpp
  certified/driver.cpp
  certified/exact_gram_schmidt.cpp
  certified/interval_gram_schmidt.cpp
  certified/judge.cpp
  certified/l2.cpp
  certified/verifier.cpp
  heuristic/dense.cpp
  heuristic/digit_matrix.cpp
  heuristic/digit_product.cpp
  heuristic/homotopy.cpp
  heuristic/propose.cpp
  heuristic/segments.cpp
  heuristic/seysen.cpp
  heuristic/shape.cpp
  heuristic/start.cpp
  heuristic/sweeper.cpp
  heuristic/triangular.cpp
  job/arguments.cpp
  job/job.cpp
  job/team.cpp
  lattice/ambient_form.cpp
  lattice/generators.cpp
  lattice/hermite.cpp
  lattice/same_lattice.cpp
  lattice/sketch.cpp
  reduce.cpp
  reducer.cpp
  verify.cpp)
certlat_configure(certlat_core)
target_include_directories(certlat_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(certlat_core PUBLIC gmpxx gmp PRIVATE mpfi mpfr Threads::Threads)

# Kernel sources are compiled once for each instruction set, and chosen at run time.
set(instruction_sets plain)
set(avx2_flags -mavx2 -mfma)
set(avx512_flags ${avx2_flags} -mavx512f -mavx512dq -mavx512vl)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CERTLAT_PLAIN)
  list(APPEND instruction_sets avx2 avx512)
  set(dispatch CERTLAT_X86_DISPATCH)
endif()
target_compile_definitions(certlat_core PUBLIC $<BUILD_INTERFACE:${dispatch}>)
set_source_files_properties(heuristic/kernels.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
foreach(isa IN LISTS instruction_sets)
  add_library(certlat_kernels_${isa} OBJECT arithmetic/kernels.cpp heuristic/kernels.cpp)
  certlat_configure(certlat_kernels_${isa})
  target_compile_definitions(certlat_kernels_${isa} PRIVATE CERTLAT_ISA=${isa} ${dispatch})
  target_compile_options(certlat_kernels_${isa} PRIVATE -O3 -fno-math-errno ${${isa}_flags})
  set_target_properties(certlat_kernels_${isa} PROPERTIES UNITY_BUILD OFF)
  target_sources(certlat_core PRIVATE $<TARGET_OBJECTS:certlat_kernels_${isa}>)
endforeach()

add_subdirectory(search)
