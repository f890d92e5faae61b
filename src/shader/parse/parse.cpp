#include "shader/parse/parse.h"

#include "shader/parse/parser.h"

namespace paneless::shader::glsl {

Unit parse(const Environment& environment, const Preprocessor& source, Pool& pool, Log& log) {
  Unit unit{source.language(), source.all_invariant()};
  Context context{environment, source.language(), log, pool, unit};
  Parser(source.tokens(), context).translation_unit();
  return unit;
}

}  // namespace paneless::shader::glsl
