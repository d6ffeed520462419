; RUN: lamfork run -O0 %s | FileCheck %s
; RUN: lamfork run -O3 %s | FileCheck %s

; Frames and signatures far larger than a fiber's whole first stack. Each call
; fills its frame and reads it back afterwards, which shows an overlap.
; CHECK: frames are intact

@lamfork_location_names = constant [1 x ptr] [ptr @name]
@lamfork_location_count = constant i64 1
@name = private constant [2 x i8] c"A\00"
@intact = private constant [17 x i8] c"frames are intact"

declare void @lamfork_print(ptr, ptr, i64)

define i64 @hugeFrame(i64 %depth) noinline {
  %frame = alloca [100000 x i8]
  %byte = trunc i64 %depth to i8
  call void @llvm.memset(ptr %frame, i8 %byte, i64 100000, i1 true)
  %last = icmp eq i64 %depth, 0
  br i1 %last, label %end, label %recurse
recurse:
  %next = sub i64 %depth, 1
  %below = call i64 @hugeFrame(i64 %next)
  %kept = load volatile i8, ptr %frame
  %wide = zext i8 %kept to i64
  %sum = add i64 %below, %wide
  ret i64 %sum
end:
  ret i64 0
}

define [200 x i64] @hugeSignature([200 x i64] %values, i64 %depth) noinline {
  %last = icmp eq i64 %depth, 0
  br i1 %last, label %end, label %recurse
recurse:
  %next = sub i64 %depth, 1
  %below = call [200 x i64] @hugeSignature([200 x i64] %values, i64 %next)
  %count = extractvalue [200 x i64] %below, 199
  %more = add i64 %count, 1
  %result = insertvalue [200 x i64] %below, i64 %more, 199
  ret [200 x i64] %result
end:
  ret [200 x i64] %values
}

define void @lamfork_main(ptr %fiber, i64 %index) {
  %sum = call i64 @hugeFrame(i64 200)
  %sumIsRight = icmp eq i64 %sum, 20100
  %values = call [200 x i64] @hugeSignature([200 x i64] zeroinitializer, i64 5000)
  %count = extractvalue [200 x i64] %values, 199
  %countIsRight = icmp eq i64 %count, 5000
  %right = and i1 %sumIsRight, %countIsRight
  %length = select i1 %right, i64 17, i64 0
  call void @lamfork_print(ptr %fiber, ptr @intact, i64 %length)
  ret void
}

define void @lamfork_init(ptr %fiber) {
  ret void
}

define void @lamfork_fini(ptr %fiber) {
  ret void
}
