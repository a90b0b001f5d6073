if(NOT VILAB_BUILD_CLI AND NOT VILAB_BUILD_GUI)
  return()
endif()

add_library(vilab_arguments STATIC)
vilab_sources(vilab_arguments common)
target_include_directories(vilab_arguments PUBLIC .)
target_link_libraries(vilab_arguments PUBLIC vilab_internal)

if(VILAB_BUILD_CLI)
  find_package(nlohmann_json 3 REQUIRED)
  add_library(vilab_commands STATIC)
  vilab_sources(vilab_commands commands)
  target_link_libraries(
    vilab_commands
    PUBLIC vilab_arguments
    PRIVATE nlohmann_json::nlohmann_json)
  add_executable(vilab-cli)
  vilab_sources(vilab-cli cli)
  target_link_libraries(vilab-cli PRIVATE vilab_commands)
endif()

if(VILAB_BUILD_GUI)
  add_executable(vilab)
  vilab_sources(vilab window)
  target_link_libraries(vilab PRIVATE vilab_arguments vilab_ui)
endif()
