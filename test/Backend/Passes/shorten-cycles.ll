; RUN: %opt -passes=lamfork-shorten-cycles %s | FileCheck %s

; CHECK: define internal void @walk(i64 %depth) {
define internal void @walk(i64 %depth) {
  %atEnd = icmp eq i64 %depth, 0
  br i1 %atEnd, label %end, label %recurse
recurse:
  call void @link(i64 %depth)
  br label %end
end:
  ret void
}

; CHECK: define internal void @link(i64 %depth) #0 {
define internal void @link(i64 %depth) {
  %next = sub i64 %depth, 1
  call void @walk(i64 %next)
  ret void
}

; Inlining a chain of those that call two links would take exponential time.
; CHECK: define internal void @twice(i64 %depth) {
define internal void @twice(i64 %depth) {
  call void @once(i64 %depth)
  call void @once(i64 1)
  ret void
}

; CHECK: define internal void @once(i64 %depth) #0 {
define internal void @once(i64 %depth) {
  call void @alsoOutside(i64 %depth)
  ret void
}

; The second link is that of another cycle.
; CHECK: define internal void @alsoOutside(i64 %depth) {
define internal void @alsoOutside(i64 %depth) {
  call void @twice(i64 %depth)
  call void @link(i64 %depth)
  ret void
}

; It is as small, but on no cycle.
; CHECK: define void @start() {
define void @start() {
  call void @walk(i64 10)
  call void @twice(i64 10)
  ret void
}

; CHECK: attributes #0 = { alwaysinline }
