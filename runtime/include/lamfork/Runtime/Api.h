// The C interface between generated code and the runtime: locations, messages,
// forks, stacks, failure and I/O. Heap.h has the part that manages values.

#ifndef LAMFORK_RUNTIME_API_H
#define LAMFORK_RUNTIME_API_H

#include <cstdint>

extern "C" {

struct LamforkHeap;
struct LamforkLayout;
struct LamforkString;

/// The name of a location: 0 is nobody, declared location number i is i + 1,
/// and threads are larger. A name is never reused.
using LamforkName = int64_t;

/// The public start of a running location's record.
struct LamforkFiber {
  /// The allocator of the OS thread that runs the fiber now. It may change in
  /// any call that can wait: a send, a receive, a fork or I/O.
  LamforkHeap *heap;
  LamforkName self;
};

/// A place in the source. Wherever one is passed, null means "unknown".
struct LamforkSite {
  const char *file;
  int32_t line;
  int32_t column;
};

//===----------------------------------------------------------------------===//
// Defined by generated code
//===----------------------------------------------------------------------===//

/// Evaluates the constants, before any location starts.
void lamfork_init(LamforkFiber *fiber);
/// Runs the part of declared location number `index`.
void lamfork_main(LamforkFiber *fiber, int64_t index);
/// Releases the constants, after every location has ended.
void lamfork_fini(LamforkFiber *fiber);

/// The declared locations in order, as C strings.
extern const char *const lamfork_location_names[];
extern const int64_t lamfork_location_count;

//===----------------------------------------------------------------------===//
// Messages
//===----------------------------------------------------------------------===//
//
// A send to oneself or to nobody is skipped, and still consumes its value. A
// receive from nobody gives zero bits. Both ends of a message must use the
// same form: one word, or the same layout.

/// The running location's own name.
LamforkName lamfork_self(LamforkFiber *fiber);

/// The running fiber, for code that does not want to keep it in a register.
LamforkFiber *lamfork_current_fiber();

/// Sends a word that is not a reference.
void lamfork_send_word(LamforkFiber *fiber, LamforkName to, int64_t word);
int64_t lamfork_receive_word(LamforkFiber *fiber, LamforkName from);

/// Sends the flat value at `words`, and consumes the references in it. A value
/// of no words is a message too.
void lamfork_send(LamforkFiber *fiber, LamforkName to, const int64_t *words,
                  const LamforkLayout *layout);
/// Receives a flat value into `words`; the caller owns its references.
void lamfork_receive(LamforkFiber *fiber, LamforkName from, int64_t *words,
                     const LamforkLayout *layout);

//===----------------------------------------------------------------------===//
// Forks
//===----------------------------------------------------------------------===//

/// The body of a thread. It owns the references in `environment`, and the
/// thread exits when it returns.
using LamforkEntry = void (*)(LamforkFiber *fiber, const int64_t *environment);

/// Starts a thread and returns its name. The flat value at `environment` is
/// copied and consumed; `layout` is null if there is none. `mayMove` lets the
/// thread start on another MPI rank.
LamforkName lamfork_fork(LamforkFiber *fiber, LamforkEntry entry,
                         const int64_t *environment,
                         const LamforkLayout *layout, const LamforkSite *site,
                         bool mayMove);

/// The same for a thread that may move and cannot be fused, such as one of a
/// pool. Those are dealt out to the ranks. `layout` may not be null.
LamforkName lamfork_fork_pooled(LamforkFiber *fiber, LamforkEntry entry,
                                const int64_t *environment,
                                const LamforkLayout *layout,
                                const LamforkSite *site);

/// Fills `names` with those of `count` new threads, in ascending order. The
/// next call must start them. `mayMove` spreads them over the MPI ranks, in
/// blocks of neighbours.
void lamfork_reserve_group(LamforkFiber *fiber, const LamforkSite *site,
                           LamforkName *names, int64_t count, bool mayMove);

/// Starts them as lamfork_fork does, each with a copy of the one environment.
/// `layout` may not be null.
void lamfork_start_group(LamforkFiber *fiber, const LamforkName *names,
                         int64_t count, LamforkEntry entry,
                         const int64_t *environment,
                         const LamforkLayout *layout, const LamforkSite *site);

/// Ends the running location at once, releasing nothing. Returning from its
/// entry does the same and is faster.
[[noreturn]] void lamfork_exit_thread(LamforkFiber *fiber);

/// Whether a fork that could be fused should start a real thread. It inlines
/// to one load of a thread-local byte, and does not use `fiber`.
bool lamfork_should_fork(LamforkFiber *fiber);

/// Whether lamfork_should_fork might say yes. It is only that load.
bool lamfork_fork_hinted(LamforkFiber *fiber);

/// The number of workers of this process.
int64_t lamfork_worker_count(LamforkFiber *fiber);

/// Counts up the one element of `counter`, which threads share, and gives what
/// it was. It orders nothing.
int64_t lamfork_draw_ticket(LamforkFiber *fiber, int64_t *counter,
                            int64_t length);

//===----------------------------------------------------------------------===//
// Ranks
//===----------------------------------------------------------------------===//
//
// The collectives choose their messages by these, so every location gets the
// same answers. Without MPI there is one rank.

int64_t lamfork_rank_count(LamforkFiber *fiber);

/// Where the location runs, unless an idle rank has taken it.
int64_t lamfork_rank_of(LamforkFiber *fiber, LamforkName name);

/// Where to cut `lo..hi` of the `count` names in two: between two ranks if its
/// ends are on different ones, and otherwise at `(lo + hi) / 2`.
int64_t lamfork_split_by_rank(LamforkFiber *fiber, const LamforkName *names,
                              int64_t count, int64_t lo, int64_t hi);

//===----------------------------------------------------------------------===//
// Stacks
//===----------------------------------------------------------------------===//
//
// Generated code runs on small stacks with no guard page. A function that
// calls generated code starts with
//
//   if (stack pointer < lamfork_stack_limit)
//     return lamfork_grow_stack(...);  // which runs the function again
//
// Code that passed this check may put LamforkUncheckedStackBytes more on the
// stack (a callee's frame before its own check, the frame of a stub that packs
// arguments, leaf frames) and then still call any function of this header,
// libm, or memcpy and its kin. Programs must be linked with `-z now`, as lazy
// binding needs more. All other C code goes through lamfork_call_c.

enum : uint64_t {
  LamforkUncheckedStackBytes = 512,
  /// What a runtime function may use of the stack that it is called on.
  LamforkRuntimeStackBytes = 768,
};

/// The running fiber's limit, or 0 on a worker's own stack. A fiber may resume
/// on another OS thread, so the address must not be kept across a call.
extern thread_local constinit uintptr_t lamfork_stack_limit;

/// Runs `body(argument)` on a segment that has `needed` bytes above its limit.
/// Past LAMFORK_MAX_STACK it fails at `site`.
void lamfork_grow_stack(uint64_t needed, void (*body)(void *), void *argument,
                        const LamforkSite *site);

/// Runs `body(argument)` on the worker's own, large stack. The body must not
/// send, receive or fork. Calls may nest.
void lamfork_call_c(LamforkFiber *fiber, void (*body)(void *), void *argument);

//===----------------------------------------------------------------------===//
// Failure
//===----------------------------------------------------------------------===//
//
// These end the program, or the call of a library, with status 70. They find
// the running fiber themselves, so `fiber` may be null, and they work on any
// stack.

[[noreturn]] void lamfork_fail(LamforkFiber *fiber, const LamforkSite *site,
                               const char *message, int64_t length);

/// Fails with a printf format that has up to three `%ld`.
[[noreturn]] void lamfork_fail_format(LamforkFiber *fiber,
                                      const LamforkSite *site,
                                      const char *format, int64_t first,
                                      int64_t second, int64_t third);

[[noreturn]] void lamfork_out_of_memory(LamforkFiber *fiber,
                                        const LamforkSite *site);

//===----------------------------------------------------------------------===//
// I/O
//===----------------------------------------------------------------------===//
//
// Text goes in as a borrowed pointer and a length. A string that comes back is
// always written, and is owned by the caller.

/// Write the text and a line end, at once, to standard output or error.
void lamfork_print(LamforkFiber *fiber, const char *text, int64_t length);
void lamfork_eprint(LamforkFiber *fiber, const char *text, int64_t length);

/// Writes the text to standard output, with no line end.
void lamfork_write(LamforkFiber *fiber, const char *text, int64_t length);

/// Gives true and the value of an environment variable, or false.
bool lamfork_env(LamforkFiber *fiber, const char *name, int64_t length,
                 LamforkString *value);

/// The program's arguments, without its name. `index` must be in range.
int64_t lamfork_argument_count(LamforkFiber *fiber);
void lamfork_argument(LamforkFiber *fiber, int64_t index, LamforkString *text);

/// Reads a line without its line end. False at the end of the input.
bool lamfork_read_line(LamforkFiber *fiber, LamforkString *line);

/// These give true and the contents, or false and the reason. A range is short
/// only at the end of the file. A zero byte follows each of a folder's names.
bool lamfork_read_input(LamforkFiber *fiber, LamforkString *result);
bool lamfork_read_file(LamforkFiber *fiber, const char *path,
                       int64_t pathLength, LamforkString *result);
bool lamfork_read_file_range(LamforkFiber *fiber, const char *path,
                             int64_t pathLength, int64_t offset, int64_t length,
                             LamforkString *result);
bool lamfork_list_dir(LamforkFiber *fiber, const char *path, int64_t pathLength,
                      LamforkString *result);

/// These give true and an empty string, or false and the reason.
bool lamfork_write_file(LamforkFiber *fiber, const char *path,
                        int64_t pathLength, const char *text, int64_t length,
                        LamforkString *result);
bool lamfork_append_file(LamforkFiber *fiber, const char *path,
                         int64_t pathLength, const char *text, int64_t length,
                         LamforkString *result);

/// Gives the size and an empty string, or -1 and the reason.
int64_t lamfork_file_size(LamforkFiber *fiber, const char *path,
                          int64_t pathLength, LamforkString *reason);

/// Monotonic seconds.
double lamfork_now(LamforkFiber *fiber);
void lamfork_sleep(LamforkFiber *fiber, double seconds);

/// Writes out what was printed and ends every location.
[[noreturn]] void lamfork_exit_program(LamforkFiber *fiber, int64_t status);

} // extern "C"

#endif // LAMFORK_RUNTIME_API_H
