// The ways in which a program ends early.

#ifndef LAMFORK_RUNTIME_SUPPORT_FAILURE_H
#define LAMFORK_RUNTIME_SUPPORT_FAILURE_H

#include "lamfork/Runtime/Api.h"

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

/// Reports, with errno, that standard output or error cannot be written.
[[noreturn]] void failToWrite(const char *stream);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_FAILURE_H
