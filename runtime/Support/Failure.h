// The ways in which a program, or a call of a library, ends early.

#ifndef LAMFORK_RUNTIME_SUPPORT_FAILURE_H
#define LAMFORK_RUNTIME_SUPPORT_FAILURE_H

#include "lamfork/Runtime/Api.h"

#include <string_view>

namespace lamfork::runtime {

/// The exit status of a run-time error: EX_SOFTWARE of sysexits.h.
constexpr int FailureStatus = 70;

/// Reports an error that belongs to no location. The caller must be on an OS
/// thread's own stack.
[[noreturn, gnu::format(printf, 1, 2)]] void failProgram(const char *format,
                                                         ...);

/// Reports an error of the running location, from any stack.
[[noreturn]] inline void fail(const LamforkSite *site, const char *format,
                              int64_t number = 0) {
  lamfork_fail_format(nullptr, site, format, number, 0, 0);
}

// The host defines these two, and lamfork_exit_program. Both need an OS
// thread's own stack.

/// Ends the program, or the call, with the line that the two parts make.
[[noreturn]] void endWithError(std::string_view place,
                               std::string_view message);

/// Standard output or error cannot be written, because of the error number.
[[noreturn]] void failToWrite(const char *stream, int error);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_FAILURE_H
