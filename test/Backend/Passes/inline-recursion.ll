; RUN: %opt -passes=lamfork-inline-recursion %s | FileCheck %s

; Four more levels, and then only the test for the base case.
; CHECK-LABEL: define void @walk
; CHECK-COUNT-5: call void @enter
; CHECK-NOT:     call
; CHECK:         icmp eq ptr
; CHECK:         call void @walk
define void @walk(ptr %node) {
  %atEnd = icmp eq ptr %node, null
  br i1 %atEnd, label %end, label %recurse
recurse:
  call void @enter()
  %child = load ptr, ptr %node
  call void @walk(ptr %child)
  br label %end
end:
  ret void
}

; CHECK-LABEL: define void @kept
; CHECK-NEXT:    call void @enter
; CHECK-NEXT:    call void @kept
define void @kept() noinline {
  call void @enter()
  call void @kept()
  ret void
}

declare void @enter()
