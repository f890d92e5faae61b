#pragma once

#include "shader/check/context.h"
#include "shader/source/preprocessor.h"

namespace paneless::shader::glsl {

// Parses and checks the sources of one stage, or throws SourceError. The tree points into them and into this.
class UnitReader {
 public:
  UnitReader(const Environment& environment, size_t sources) : environment_(environment), linkage_{sources} {}

  void read(const Preprocessor& source, Log& log);
  // It is whole once the last source is read.
  const Unit& unit() const { return unit_; }

 private:
  const Environment& environment_;

  Pool pool_;
  Unit unit_;
  Linkage linkage_;
};

}  // namespace paneless::shader::glsl
