// The `lamfork` command.

#include "lamfork/Driver/Driver.h"
#include "Commands.h"
#include "Files.h"
#include "SourceProgram.h"
#include "lamfork/Basic/LargeStack.h"

#include "llvm/Support/WithColor.h"

using namespace lamfork;
using llvm::Error;
using llvm::Expected;

static Expected<int> toStatus(Error error) {
  if (error)
    return error;
  return EXIT_SUCCESS;
}

static Expected<int> dispatch(ArrayRef<const char *> arguments) {
  Expected<Invocation> invocation = parseCommandLine(arguments);
  if (!invocation)
    return invocation.takeError();
  if (!invocation->helpText.empty())
    return toStatus(writeFile("-", invocation->helpText));
  switch (invocation->command) {
  case Command::Check:
    return toStatus(runCheck(*invocation));
  case Command::Build:
    return toStatus(runBuild(*invocation));
  case Command::Run:
    return runProgram(*invocation);
  case Command::Interp:
    return runInterp(*invocation);
  case Command::Trace:
    return runTrace(*invocation);
  case Command::Project:
    return toStatus(runProject(*invocation));
  case Command::Format:
    return toStatus(runFormat(*invocation));
  }
  llvm_unreachable("unknown command");
}

int lamfork::runDriver(ArrayRef<const char *> arguments) {
  int status = EXIT_FAILURE;
  runOnLargeStack([&] {
    llvm::handleAllErrors(
        dispatch(arguments).moveInto(status), [](const ReportedError &) {},
        [](const llvm::ErrorInfoBase &error) {
          llvm::WithColor::error(llvm::errs(), "lamfork")
              << error.message() << '\n';
        });
  });
  return status;
}
