// Reads messages, and dispatches or refuses them.

#include "Connection.h"

#include <poll.h>

using namespace lamfork;
using namespace lamfork::lsp;
using llvm::json::Value;
using protocol::ErrorCode;

static protocol::JSONStreamStyle getStyle(bool isLitTest) {
  return isLitTest ? protocol::Delimited : protocol::Standard;
}

Connection::Connection(std::FILE *input, llvm::raw_ostream &output,
                       bool isLitTest)
    : input(input), reader(input, getStyle(isLitTest)),
      transport(input, output, getStyle(isLitTest), /*PrettyOutput=*/isLitTest),
      handler(transport) {
  // A buffer would hide waiting messages from `poll`.
  std::setvbuf(input, nullptr, _IONBF, 0);
}

bool Connection::isInputWaiting() const {
  pollfd request{.fd = fileno(input), .events = POLLIN, .revents = 0};
  return poll(&request, 1, /*timeout=*/0) > 0;
}

void Connection::refuse(Value id, ErrorCode code, StringRef reason) {
  transport.reply(std::move(id),
                  llvm::make_error<protocol::LSPError>(reason.str(), code));
}

void Connection::onRequest(StringRef method, Value params, Value id) {
  bool isInitialize = method == "initialize";
  if (state == State::Uninitialized && !isInitialize)
    return refuse(id, ErrorCode::ServerNotInitialized,
                  "`initialize` must come first");
  if (state == State::ShutDown)
    return refuse(id, ErrorCode::InvalidRequest, "the server has shut down");
  if (state == State::Serving && isInitialize)
    return refuse(id, ErrorCode::InvalidRequest,
                  "the server is initialized already");
  if (method == "shutdown") {
    state = State::ShutDown;
    return transport.reply(std::move(id), nullptr);
  }
  state = State::Serving;
  handler.onCall(method, std::move(params), std::move(id));
}

bool Connection::run(llvm::function_ref<void()> catchUp) {
  while (!reader.isEndOfInput() && !reader.hasError()) {
    if (state == State::Serving && !isInputWaiting())
      catchUp();
    std::string text;
    if (failed(reader.readMessage(text)))
      continue;
    protocol::Logger::debug("<-- {0}", text);
    llvm::Expected<Value> parsed = llvm::json::parse(text);
    if (!parsed) {
      refuse(nullptr, ErrorCode::ParseError, toString(parsed.takeError()));
      continue;
    }
    llvm::json::Object *message = parsed->getAsObject();
    std::optional<std::string> method;
    if (message)
      method = message->getString("method");
    // The server sends no requests, so it expects no replies.
    if (!method) {
      refuse(nullptr, ErrorCode::InvalidRequest, "the message has no method");
      continue;
    }
    Value params = std::move((*message)["params"]);
    if (const Value *id = message->get("id")) {
      if (state == State::Serving)
        catchUp();
      onRequest(*method, std::move(params), *id);
    } else if (method == "exit") {
      return state == State::ShutDown;
    } else if (state == State::Serving) {
      handler.onNotify(*method, std::move(params));
    }
  }
  protocol::Logger::error("the client closed the connection without `exit`");
  return false;
}
