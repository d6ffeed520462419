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

; The side that calls itself last gets an ending of its own.
; CHECK-LABEL: define i64 @forks
; CHECK:         %viaThread = call i64 @thread
; CHECK:         %joined{{[0-9]+}} = add i64 %depth,
define i64 @forks(i64 %depth, i1 %isReal) {
entry:
  %atEnd = icmp eq i64 %depth, 0
  br i1 %atEnd, label %end, label %fork
fork:
  %next = sub i64 %depth, 1
  br i1 %isReal, label %real, label %fused
real:
  %viaThread = call i64 @thread(i64 %next)
  br label %join
fused:
  %direct = call i64 @forks(i64 %next, i1 %isReal)
  br label %join
join:
  %below = phi i64 [%viaThread, %real], [%direct, %fused]
  %joined = add i64 %depth, %below
  br label %end
end:
  %result = phi i64 [0, %entry], [%joined, %join]
  ret i64 %result
}

declare i64 @thread(i64)
declare void @enter()
