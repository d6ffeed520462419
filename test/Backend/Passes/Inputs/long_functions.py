"""Prints the LLVM IR whose functions are too long to write out: the module that the argument names."""

import sys


def define(name, lines, linkage="", attributes=""):
    print(f"define {linkage} void @{name}(ptr %data) {attributes} {{", *lines, "ret void\n}", sep="\n")


def call(name):
    return f"call void @{name}(ptr %data)"


def store(index):
    value = f"i64 {index}" if index % 2 else "ptr @word"
    return f"%address{index} = getelementptr i64, ptr %data, i64 {index}\nstore {value}, ptr %address{index}"


def loop(*lines):
    return ["br label %loop\nloop:", *lines, "%go = load i1, ptr %data\nbr i1 %go, label %loop, label %end\nend:"]


def tables():
    define("whole", [store(n) + f"\nbr label %block{n}\nblock{n}:" for n in range(100)])
    define("withGaps", [store(2 * n) for n in range(100)])
    define("withReads", [store(n) + "\nload i64, ptr %data" for n in range(100)])


def huge():
    define("short", [call("short")] * 100)
    define("manyCalls", [call("short")] * 3001)
    define("manyStoresInARow", [store(n) for n in range(2000)])
    define("storesBetweenCalls", [store(n) + "\n" + call("short") for n in range(2000)])


def inlining():
    fast = call("lamfork_fast")
    define("lamfork_fast", [store(n) for n in range(20)], "internal")
    define("lamfork_main", [fast, call("once"), call("recursive"), *loop(fast, call("fromLoop"))])
    define("once", [fast], "internal")
    define("fromLoop", [fast], "internal")
    define("recursive", [fast, call("recursive")], "internal")
    define("long", [call("lamfork_heap")] * 200 + loop(call("lamfork_heap")))
    define("lamfork_heap", [store(n) for n in range(20)], "internal", "alwaysinline")
    define("exported", [fast, call("lamfork_heap")])


def cold():
    define("lamfork_main", [call("once"), call("looping")])
    define("once", [store(n) for n in range(int(sys.argv[2]))], "internal")
    define("looping", loop(call("fromLoop")), "internal")
    define("fromLoop", [], "internal")
    define("exported", [])


print("@word = external constant i8")
globals()[sys.argv[1]]()
