# CGAL's curve analysis takes long to compile, so the tests and the benchmark share one copy.
find_path(CGAL_INCLUDE_DIR CGAL/Algebraic_kernel_d_2.h REQUIRED)
find_library(MPFI_LIBRARY mpfi REQUIRED)
add_library(verisect_cgal_peer STATIC cgal_curve.cpp)
target_include_directories(verisect_cgal_peer SYSTEM PRIVATE ${CGAL_INCLUDE_DIR})
target_compile_definitions(verisect_cgal_peer PRIVATE CGAL_USE_MPFI=1)
target_compile_options(verisect_cgal_peer PRIVATE -frounding-math)
target_link_libraries(verisect_cgal_peer PUBLIC verisect_certified PRIVATE ${MPFI_LIBRARY})

add_library(verisect_cgal_mesh STATIC EXCLUDE_FROM_ALL cgal_mesh.cpp)
target_include_directories(verisect_cgal_mesh SYSTEM PRIVATE ${CGAL_INCLUDE_DIR})
target_compile_options(verisect_cgal_mesh PRIVATE -frounding-math -O1)
target_link_libraries(verisect_cgal_mesh PUBLIC verisect_certified)
