; RUN: %opt -passes=lamfork-insert-stack-checks %s | FileCheck %s --implicit-check-not=small.guard

; Before the frames are added, the table has what each function needs beside its own.
; CHECK: @lamfork.frames = {{.*}} [2 x i64] [i64 72, i64 {{[1-9][0-9][0-9]}}], section ".rodata.lamfork_frames"

define internal i64 @small(i64 %n) {
  ret i64 %n
}

; CHECK-LABEL: define internal i64 @recursive.guard(
; CHECK:         load i64, ptr @lamfork.frames
; CHECK:         @lamfork_stack_limit
; CHECK:         br i1
; CHECK:         tail call i64 @recursive(i64 %0)
; CHECK:         call i64 @lamfork.grow(i64 %0, ptr @recursive,
; CHECK-LABEL: define internal i64 @recursive(
; CHECK-NEXT:    call i64 @recursive.guard(
define internal i64 @recursive(i64 %n) {
  %below = call i64 @recursive(i64 %n)
  %result = call i64 @small(i64 %below)
  ret i64 %result
}

; The math library needs more than the runtime's reserve.
; CHECK-LABEL: define internal double @sine.guard(
define internal double @sine(double %x) {
  %result = call double @lamfork_math_sin(double %x)
  ret double %result
}

declare double @lamfork_math_sin(double)
