find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)

file(GLOB_RECURSE format_sources CONFIGURE_DEPENDS formats/*.cpp)
add_library(verisect_formats STATIC ${format_sources})
target_link_libraries(verisect_formats PUBLIC verisect_certified PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
verisect_warnings(verisect_formats)
verisect_by_folder(verisect_formats)

find_package(CLI11 REQUIRED)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(verisect ${cli_sources})
target_compile_definitions(verisect PRIVATE VERISECT_VERSION="${PROJECT_VERSION}")
target_link_libraries(verisect PRIVATE verisect_formats verisect_checker fmt::fmt CLI11::CLI11)
verisect_warnings(verisect)
verisect_by_folder(verisect)
