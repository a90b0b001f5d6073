add_library(vilab_ui STATIC)
vilab_sources(vilab_ui support model run plots panels views window)
set_target_properties(vilab_ui PROPERTIES AUTOMOC ON)
target_include_directories(vilab_ui PUBLIC .)
target_link_libraries(
  vilab_ui
  PUBLIC vilab_internal Qt6::Widgets
  PRIVATE Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6 GIF::GIF)
# Nothing here is a hot loop, and more optimisation would add minutes to a build.
target_compile_options(vilab_ui PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1>)

# The manual is the help inside the application.
file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
qt_add_resources(vilab_ui vilab_files PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${manual} ${PROJECT_SOURCE_DIR}/resources/desktop/vilab.png)
