# Without clang's libFuzzer it is only compiled, so that it cannot fall behind the readers.
if(VILAB_BUILD_FUZZER)
  add_executable(parsers_fuzzer parsers_fuzzer.cpp)
  target_link_options(parsers_fuzzer PRIVATE -fsanitize=fuzzer)
else()
  add_library(parsers_fuzzer OBJECT parsers_fuzzer.cpp)
endif()
vilab_sources(parsers_fuzzer)
target_link_libraries(parsers_fuzzer PRIVATE vilab_internal)
