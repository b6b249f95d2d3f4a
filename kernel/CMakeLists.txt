find_package(Boost 1.74 REQUIRED)
find_package(TBB REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(verisect_kernel STATIC ${sources})
target_include_directories(verisect_kernel PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(verisect_kernel
  PUBLIC Boost::headers ${MPFR_LIBRARY} ${GMPXX_LIBRARY} ${GMP_LIBRARY}
  PRIVATE TBB::tbb ${FLINT_LIBRARY})
verisect_warnings(verisect_kernel)
verisect_by_folder(verisect_kernel)

# These loops have small constant bounds, which only this level unrolls.
set_source_files_properties(polynomial/evaluate.cpp polynomial/ranges.cpp number/linear.cpp
  PROPERTIES COMPILE_OPTIONS -O3)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(polynomial/vector_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
  set_source_files_properties(polynomial/vector_avx512.cpp PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512vl;-mavx512dq;-mfma")
endif()
