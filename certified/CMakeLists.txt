find_path(CGAL_INCLUDE_DIR CGAL/box_intersection_d.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(verisect_certified STATIC ${sources})
target_include_directories(verisect_certified SYSTEM PRIVATE ${CGAL_INCLUDE_DIR})
target_link_libraries(verisect_certified PUBLIC verisect_kernel)
verisect_warnings(verisect_certified)
verisect_by_folder(verisect_certified)
# CGAL takes long to compile, so these stay by themselves.
set_source_files_properties(intersect/culling.cpp trim/delaunay.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# These loops have small constant bounds, which only this level unrolls.
set_source_files_properties(solve/inspector.cpp solve/krawczyk.cpp solve/lens.cpp PROPERTIES COMPILE_OPTIONS -O3)
