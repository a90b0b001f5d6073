find_package(Qt6 REQUIRED COMPONENTS Test)
set(CMAKE_AUTOMOC ON)

add_library(vilab_test_support STATIC)
vilab_sources(vilab_test_support support)
target_include_directories(vilab_test_support PUBLIC .)
target_link_libraries(vilab_test_support PUBLIC vilab_ui Qt6::Test)
target_compile_definitions(vilab_test_support PUBLIC VILAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                     VILAB_PROGRAM_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
# The library under test is optimised. Optimising the tests too would only slow the build.
target_compile_options(vilab_test_support PUBLIC -O0)

# One program holds all suites, each a Qt Test class: "vilab-tests formula" runs core/formula_test.cpp.
set(folders core files ui app)
add_executable(vilab-tests main.cpp)
vilab_sources(vilab-tests ${folders})
target_link_libraries(vilab-tests PRIVATE vilab_test_support vilab_commands)
# Of the copies of a template, the linker keeps the first. That must be the library's, and not a test's unoptimised one.
target_link_options(vilab-tests PRIVATE "LINKER:--whole-archive,$<TARGET_FILE:vilab_core>,--no-whole-archive")
add_dependencies(vilab-tests vilab vilab-cli)
foreach(folder IN LISTS folders)
  file(GLOB suites CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  foreach(path IN LISTS suites)
    string(REGEX REPLACE ".*/(.*)_test\\.cpp" "\\1" suite ${path})
    add_test(NAME ${folder}.${suite} COMMAND vilab-tests ${suite})
    set_tests_properties(${folder}.${suite} PROPERTIES TIMEOUT 900)
  endforeach()
endforeach()

if(NOT VILAB_SANITIZERS)
  foreach(route IN ITEMS find_package fetch_content)
    add_test(NAME package.${route} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/use-library ${route} ${PROJECT_SOURCE_DIR}
                                           ${PROJECT_BINARY_DIR})
    set_tests_properties(package.${route} PROPERTIES SKIP_RETURN_CODE 77)
  endforeach()
  # The longest test starts first, so that no core waits for it at the end.
  set_tests_properties(package.fetch_content PROPERTIES COST 100)
endif()

add_subdirectory(bench)
