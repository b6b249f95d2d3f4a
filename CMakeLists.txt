cmake_minimum_required(VERSION 3.22)
project(verisect VERSION 0.1.0 LANGUAGES CXX)

option(VERISECT_TESTS "Build the tests" OFF)
option(VERISECT_BENCHMARKS "Build the benchmarks, which need Open CASCADE and SISL" OFF)
option(VERISECT_WERROR "Treat warnings in the source as errors" OFF)
option(VERISECT_UNITY "Compile each folder as one unit" ON)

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
    $<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds -Wno-stringop-overread -Wno-stringop-overflow -Wno-maybe-uninitialized>)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<CXX_COMPILER_ID:GNU>:-Wshadow=local> $<$<BOOL:${VERISECT_WERROR}>:-Werror>)
endfunction()

# Compiles each folder of a target as one unit: most of the work on a typical file is in its headers. So the names that
# files keep to themselves must differ within a folder. Clang's analyzer follows includes only in a "UnifiedSource".
function(verisect_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP UnifiedSource_${name})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${VERISECT_UNITY} UNITY_BUILD_MODE GROUP)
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
