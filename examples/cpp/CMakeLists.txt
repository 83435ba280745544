# A project of its own that uses certlat: installed, or with -DCERTLAT_URL=... fetched by git.
cmake_minimum_required(VERSION 3.25)
project(approximate LANGUAGES C CXX)

if(CERTLAT_URL)
  include(FetchContent)
  FetchContent_Declare(certlat GIT_REPOSITORY ${CERTLAT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(certlat)
else()
  find_package(certlat 0.1 REQUIRED)
endif()

add_executable(approximate main.cpp)
target_link_libraries(approximate PRIVATE certlat::client certlat::embedded)
