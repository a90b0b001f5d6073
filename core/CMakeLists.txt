find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(tomlplusplus 3 REQUIRED)
find_package(Threads REQUIRED)
set(BLA_VENDOR OpenBLAS)
find_package(BLAS REQUIRED)

# The examples, templates, lessons and typed methods are compiled in, so that no program has to find them on a disk.
file(GLOB embedded CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/*/*.toml
     ${PROJECT_SOURCE_DIR}/resources/*/*.method ${PROJECT_SOURCE_DIR}/resources/*/*.vi)
set(EMBEDDED_FILES "")
foreach(path IN LISTS embedded)
  string(REGEX MATCH "([^/]+)/([0-9]+-)?([^/]+)\\.[a-z]+$" parts ${path})
  file(READ ${path} text)
  string(APPEND EMBEDDED_FILES "\n{\"${CMAKE_MATCH_1}\", \"${CMAKE_MATCH_3}\", R\"embedded(${text})embedded\"},")
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${embedded})
configure_file(support/embedded_files.cpp.in embedded_files.cpp @ONLY)

add_library(vilab_core STATIC ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp)
add_library(vilab::core ALIAS vilab_core)
vilab_sources(vilab_core support linalg subproblem problem geometry language modelling methods io examples study document)
set_target_properties(vilab_core PROPERTIES EXPORT_NAME core POSITION_INDEPENDENT_CODE ON)
target_compile_features(vilab_core PUBLIC cxx_std_20)
target_include_directories(
  vilab_core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE .)
target_link_libraries(
  vilab_core
  PUBLIC Eigen3::Eigen
  PRIVATE fmt::fmt tomlplusplus::tomlplusplus BLAS::BLAS Threads::Threads)

# The programs and the tests also use the headers that are not installed, and not promised to stay.
add_library(vilab_internal INTERFACE)
target_include_directories(vilab_internal INTERFACE .)
target_link_libraries(vilab_internal INTERFACE vilab_core fmt::fmt)
target_compile_definitions(vilab_internal INTERFACE VILAB_VERSION="${PROJECT_VERSION}")
