# Gives a target the project's language level, warnings, sanitizers and include root.
function(certlat_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # The error bounds hold only for IEEE arithmetic as written, with no product fused.
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off -Wall -Wextra -Wshadow
                         -Wno-missing-field-initializers $<$<BOOL:${CERTLAT_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13
     AND CMAKE_CXX_FLAGS_RELEASE MATCHES "-O[23]")
    # When it inlines, g++ 12 sees impossible overlaps inside std::string's own insert and assign.
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  if(CERTLAT_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${CERTLAT_SANITIZE} -g1
                           -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PUBLIC -fsanitize=${CERTLAT_SANITIZE})
  endif()
endfunction()

# certlat_test(NAME SOURCES ... LIBRARIES ...) adds one GoogleTest program as one CTest test.
function(certlat_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  certlat_configure(${name})
  target_compile_options(${name} PRIVATE -O0)  # The code under test is optimised; this builds fast.
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endfunction()
