#include "shader/parse/parse.h"

#include "shader/parse/parser.h"

namespace paneless::shader::glsl {

void UnitReader::read(const Preprocessor& source, Log& log) {
  const Language& language = source.language();
  if (language.version.number >= unit_.language.version.number) unit_.language = language;
  unit_.all_invariant = unit_.all_invariant || source.all_invariant();

  ++linkage_.source;
  Context context{environment_, language, log, pool_, unit_, linkage_};
  if (context.has(feature::separate_functions)) context.function_names.emplace();
  Parser(source.tokens(), context).translation_unit();
  if (linkage_.source == linkage_.sources) finish_unit(context);
}

}  // namespace paneless::shader::glsl
