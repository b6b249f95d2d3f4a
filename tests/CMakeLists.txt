find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

# One program for each layer; the tests mirror the source.
function(verisect_add_tests layer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(test_${layer} ${sources})
  target_link_libraries(test_${layer} PRIVATE ${ARGN} GTest::gtest_main GTest::gmock rapidcheck)
  target_compile_options(test_${layer} PRIVATE -O1)
  verisect_by_folder(test_${layer})
  add_test(NAME ${layer} COMMAND test_${layer})
  set_tests_properties(${layer} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()

verisect_add_tests(kernel verisect_kernel)
verisect_add_tests(certified verisect_certified verisect_cgal_peer verisect_cgal_mesh)

find_package(nlohmann_json REQUIRED)
verisect_add_tests(interfaces verisect_formats nlohmann_json::nlohmann_json)
add_dependencies(test_interfaces verisect)
target_compile_definitions(test_interfaces PRIVATE
  VERISECT_PROGRAM="$<TARGET_FILE:verisect>" VERISECT_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")

verisect_add_tests(proofs verisect_formats verisect_checker nlohmann_json::nlohmann_json)
add_dependencies(test_proofs verisect verisect-check)
target_compile_definitions(test_proofs PRIVATE VERISECT_PROGRAM="$<TARGET_FILE:verisect>"
  VERISECT_CHECKER="$<TARGET_FILE:verisect-check>" VERISECT_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
