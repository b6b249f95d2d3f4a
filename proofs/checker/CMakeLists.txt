# Builds alone too, with a C++20 compiler and GMP: cmake -S proofs/checker -B build-checker
cmake_minimum_required(VERSION 3.22)
project(verisect-check LANGUAGES CXX)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp check.cpp process.cpp)
add_library(verisect_checker STATIC ${sources})
target_compile_features(verisect_checker PUBLIC cxx_std_20)
target_include_directories(verisect_checker PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(verisect_checker PUBLIC ${GMPXX_LIBRARY} ${GMP_LIBRARY})

add_executable(verisect-check main.cpp)
target_link_libraries(verisect-check PRIVATE verisect_checker)
if(COMMAND verisect_warnings)
  verisect_warnings(verisect_checker)
  verisect_by_folder(verisect_checker)
  verisect_warnings(verisect-check)
endif()
