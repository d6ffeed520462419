# The runtime's unit tests: one program for each variant of the runtime, which lit runs.

find_package(GTest REQUIRED)

set(UNIT_TEST_SOURCES
  Unit/CgroupsTest.cpp
  Unit/ChannelTest.cpp
  Unit/FailureTest.cpp
  Unit/ForkPolicyTest.cpp
  Unit/Harness.cpp
  Unit/HeapTest.cpp
  Unit/MailboxTest.cpp
  Unit/ReturnSlotTest.cpp
  Unit/RunQueueTest.cpp
  Unit/SchedulerTest.cpp
  Unit/SerializationTest.cpp
  Unit/SharingTest.cpp
  Unit/StackTest.cpp
)

function(lamfork_unit_tests suffix)
  add_executable(runtime-tests${suffix} ${UNIT_TEST_SOURCES})
  target_link_libraries(runtime-tests${suffix} PRIVATE GTest::gtest_main LamforkRuntime${suffix})
  set_target_properties(runtime-tests${suffix} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  if(suffix)
    set_target_properties(runtime-tests${suffix} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
endfunction()

lamfork_unit_tests("")
if(thread IN_LIST LAMFORK_SANITIZERS)
  lamfork_unit_tests(-thread)
endif()
