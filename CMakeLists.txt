cmake_minimum_required(VERSION 3.22)
project(verisect VERSION 0.1.0 LANGUAGES CXX)

option(VERISECT_TESTS "Build the tests" OFF)
option(VERISECT_BENCHMARKS "Build the benchmarks, which need Open CASCADE and SISL" OFF)
option(VERISECT_WERROR "Treat warnings in the source as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# The error bounds count one rounding for each written operation, and every vector path must give the same bits.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-semantic-interposition)

function(verisect_warnings target)
  # GCC 12 cannot follow the inline storage of Boost's small_vector, and warns of reads that never happen.
  target_compile_options(${target} PRIVATE
    $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread -Wno-stringop-overflow -Wno-maybe-uninitialized>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${VERISECT_WERROR}>:-Werror>)
endfunction()

add_subdirectory(proofs/checker)
add_subdirectory(kernel)
add_subdirectory(certified)
add_subdirectory(interfaces)
if(VERISECT_TESTS OR VERISECT_BENCHMARKS)
  add_subdirectory(tests/peers)
endif()
if(VERISECT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(VERISECT_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
