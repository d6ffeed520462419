; RUN: %opt -passes='lamfork-split-rare-paths,print<loops>' %s 2>&1 >/dev/null | FileCheck %s

; The call is in an outer loop, around one that has none.
; CHECK-LABEL: Loop info for function 'rare'
; CHECK-NEXT:  Loop at depth 1 containing: {{.*}}%grow
; CHECK-NEXT:    Loop at depth 2 containing: %loop.fast<header>{{[^g]*}}<exiting>
; CHECK-NOT:   %grow
define void @rare(ptr %data, i64 %count) {
entry:
  br label %loop
loop:
  %index = phi i64 [0, %entry], [%next, %body]
  %room = load i64, ptr %data
  %isFull = icmp eq i64 %room, %index
  br i1 %isFull, label %grow, label %body, !prof !{!"branch_weights", i32 1, i32 2000}
grow:
  call void @grow(ptr %data)
  br label %body
body:
  %next = add i64 %index, 1
  %isDone = icmp eq i64 %next, %count
  br i1 %isDone, label %end, label %loop
end:
  ret void
}

; CHECK-LABEL: Loop info for function 'usual'
; CHECK-NOT:   depth 2
define void @usual(ptr %data, i64 %count) {
entry:
  br label %loop
loop:
  %index = phi i64 [0, %entry], [%next, %loop]
  call void @grow(ptr %data)
  %next = add i64 %index, 1
  %isDone = icmp eq i64 %next, %count
  br i1 %isDone, label %end, label %loop
end:
  ret void
}

declare void @grow(ptr)
