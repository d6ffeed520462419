; RUN: %opt -passes=lamfork-hoist-checks %s | FileCheck %s

; The twin has one branch, and the original still fails in the right round.
; CHECK-LABEL: @fill
; CHECK:      {{^}}loop:
; CHECK-NOT:    br
; CHECK:        store
; CHECK-NOT:    %fail
; CHECK:      {{^}}fail:
; CHECK:      {{^}}loop.checked:
; CHECK:        br i1 {{.*}}label %fail
define void @fill(ptr %data, i64 %length, i64 %count) {
entry:
  br label %loop
loop:
  %index = phi i64 [0, %entry], [%next, %body]
  %inRange = icmp ult i64 %index, %length
  br i1 %inRange, label %body, label %fail
body:
  %address = getelementptr i64, ptr %data, i64 %index
  store i64 %index, ptr %address
  %next = add i64 %index, 1
  %isDone = icmp eq i64 %next, %count
  br i1 %isDone, label %end, label %loop
fail:
  call void @fail(i64 %index)
  unreachable
end:
  ret void
}

; An index that depends on data keeps its check.
; CHECK-LABEL: @scatter
; CHECK-NOT:     checked
define void @scatter(ptr %data, i64 %length, i64 %count) {
entry:
  br label %loop
loop:
  %round = phi i64 [0, %entry], [%next, %body]
  %source = getelementptr i64, ptr %data, i64 %round
  %index = load i64, ptr %source
  %inRange = icmp ult i64 %index, %length
  br i1 %inRange, label %body, label %fail
body:
  %address = getelementptr i64, ptr %data, i64 %index
  store i64 0, ptr %address
  %next = add i64 %round, 1
  %isDone = icmp eq i64 %next, %count
  br i1 %isDone, label %end, label %loop
fail:
  call void @fail(i64 %index)
  unreachable
end:
  ret void
}

; One that is masked is in range if the mask is.
; CHECK-LABEL: @masked
; CHECK:         icmp {{.*}} %length
; CHECK:      {{^}}loop:
; CHECK-NOT:     %length
; CHECK:      {{^}}loop.checked:
define void @masked(ptr %data, i64 %length, i64 %mask, i64 %count) {
entry:
  br label %loop
loop:
  %round = phi i64 [0, %entry], [%next, %body]
  %square = mul i64 %round, %round
  %index = and i64 %square, %mask
  %inRange = icmp ult i64 %index, %length
  br i1 %inRange, label %body, label %fail
body:
  %address = getelementptr i64, ptr %data, i64 %index
  store i64 %round, ptr %address
  %next = add i64 %round, 1
  %isDone = icmp eq i64 %next, %count
  br i1 %isDone, label %end, label %loop
fail:
  call void @fail(i64 %index)
  unreachable
end:
  ret void
}

declare void @fail(i64) noreturn
