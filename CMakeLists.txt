cmake_minimum_required(VERSION 3.25)
project(
  vilab
  VERSION 1.0.0
  DESCRIPTION "A workbench for seeing how variational inequalities get solved"
  LANGUAGES CXX)

# Inside another project, only the library is built.
option(VILAB_BUILD_CLI "Build vilab-cli" ${PROJECT_IS_TOP_LEVEL})
option(VILAB_BUILD_GUI "Build the window, which needs Qt 6, QCustomPlot and giflib" ${PROJECT_IS_TOP_LEVEL})
option(VILAB_BUILD_TESTS "Build the tests and benchmarks, which need both programs" OFF)
option(VILAB_BUILD_FUZZER "Link the fuzzer, which needs clang" OFF)
option(VILAB_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)
option(VILAB_UNITY_BUILD "Compile each folder as one unit, which is several times faster" ON)
set(VILAB_SANITIZERS "" CACHE STRING "The value of -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
include(GNUInstallDirs)

if(VILAB_SANITIZERS)
  add_compile_options(-fsanitize=${VILAB_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${VILAB_SANITIZERS})
  add_compile_definitions(VILAB_CHECK_INVARIANTS) # see core/support/invariant.h
endif()

# Gives a target the project's warnings and every source in the listed folders.
function(vilab_sources target)
  # Designated initialisers leave fields out on purpose. The other two are false alarms of g++ 12 in Eigen and <string>.
  target_compile_options(
    ${target} PRIVATE -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
                      $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-restrict>
                      $<$<BOOL:${VILAB_WARNINGS_AS_ERRORS}>:-Werror>)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${VILAB_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  foreach(folder IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    target_sources(${target} PRIVATE ${sources})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

add_subdirectory(core)
if(VILAB_BUILD_GUI)
  find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets PrintSupport)
  find_package(QCustomPlotQt6 CONFIG REQUIRED)
  find_package(GIF 5 REQUIRED)
  add_subdirectory(ui)
endif()
add_subdirectory(app)
if(VILAB_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(VILAB_BUILD_TESTS OR VILAB_BUILD_FUZZER)
  add_subdirectory(tests/fuzz)
endif()
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(resources)
endif()
