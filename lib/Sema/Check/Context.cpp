// What lasts while the checker runs, and while it checks one item.

#include "Check/Context.h"

#include "Check/Inference.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

Frame &sema::pushFrame(Context &ctx, Frame::Kind kind) {
  Frame &frame = ctx.item->frames.emplace_back();
  frame.kind = kind;
  frame.firstVariable = ctx.item->variableCount;
  return frame;
}

Frame &sema::getChoreoFrame(Context &ctx) {
  auto frames = llvm::reverse(ctx.item->frames);
  auto nearest =
      llvm::find_if(frames, [](const Frame &frame) { return frame.decl; });
  assert(nearest != frames.end() && "only a choreography has a team");
  return *nearest;
}

Context::Context(const Input &input, Program &program, Diagnostics &diagnostics,
                 Effects &effects)
    : input(input), program(program), diagnostics(diagnostics),
      effects(effects) {}

ItemGuard::ItemGuard(Context &ctx, const syntax::Item *syntax, const Decl *decl)
    : ctx(ctx), outer(std::exchange(ctx.item, std::make_unique<ItemState>())) {
  ctx.item->syntax = syntax;
  ctx.item->decl = decl;
}

ItemGuard::~ItemGuard() {
  assert(ctx.item->frames.size() <= 1 && !ctx.item->computation &&
         "an inner frame outlives its construct");
  settleItem(ctx);
  ctx.item = std::move(outer);
}

ScopeGuard::ScopeGuard(Context &ctx)
    : locals(ctx.item->locals), values(locals.values.size()),
      types(locals.types.size()) {}

ScopeGuard::~ScopeGuard() {
  if (isKept)
    return;
  locals.values.truncate(values);
  locals.types.truncate(types);
}
