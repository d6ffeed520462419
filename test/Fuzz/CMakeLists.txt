# The entry point is always compiled, so that it cannot rot. utils/fuzz.sh builds and runs the fuzzer itself.
add_library(LamforkFuzzEntry OBJECT FrontendFuzzer.cpp)
target_link_libraries(LamforkFuzzEntry PUBLIC LamforkFormat LamforkSema)
target_compile_definitions(LamforkFuzzEntry PRIVATE LAMFORK_PRELUDE_DIR="${PROJECT_SOURCE_DIR}/runtime/prelude")

if(LAMFORK_FUZZ)
  foreach(library LamforkBasic LamforkSyntax LamforkFormat LamforkSema LamforkFuzzEntry)
    target_compile_options(${library} PRIVATE -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all -UNDEBUG)
    target_link_options(${library} PUBLIC -fsanitize=fuzzer-no-link,address,undefined)
  endforeach()
  lamfork_tool(lamfork-fuzzer $<TARGET_OBJECTS:LamforkFuzzEntry> LINK LamforkFormat LamforkSema)
  target_link_options(lamfork-fuzzer PRIVATE -fsanitize=fuzzer)
endif()
