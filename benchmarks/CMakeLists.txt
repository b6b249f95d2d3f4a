find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(CLI11_INCLUDE_DIR CLI/CLI.hpp REQUIRED)
# Open CASCADE's own CMake package changes the compiler flags of whatever loads it.
find_path(OCCT_INCLUDE_DIR GeomInt_IntSS.hxx PATH_SUFFIXES opencascade REQUIRED)
foreach(toolkit TKGeomAlgo TKG3d TKMath TKernel)
  find_library(OCCT_${toolkit}_LIBRARY ${toolkit} REQUIRED)
  list(APPEND occt_libraries ${OCCT_${toolkit}_LIBRARY})
endforeach()
find_path(SISL_INCLUDE_DIR sisl.h REQUIRED)
find_library(SISL_LIBRARY sisl REQUIRED)

# SISL is under the AGPL, so this program is never installed and nothing else links it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/benchmarks/certificate/")
add_executable(verisect-benchmark ${sources})
target_include_directories(verisect-benchmark SYSTEM PRIVATE
  ${CLI11_INCLUDE_DIR} ${OCCT_INCLUDE_DIR} ${SISL_INCLUDE_DIR})
target_link_libraries(verisect-benchmark PRIVATE
  verisect_formats verisect_cgal_peer fmt::fmt nlohmann_json::nlohmann_json ${occt_libraries} ${SISL_LIBRARY})
verisect_warnings(verisect-benchmark)
verisect_by_folder(verisect-benchmark)

add_executable(verisect-certificate-benchmark certificate/main.cpp)
target_link_libraries(verisect-certificate-benchmark PRIVATE verisect_formats verisect_checker fmt::fmt)
verisect_warnings(verisect-certificate-benchmark)
