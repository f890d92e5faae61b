#pragma once

#include "shader/check/context.h"
#include "shader/source/preprocessor.h"

namespace paneless::shader::glsl {

// Parses and checks the sources of one stage, or throws SourceError. The tree points into them and into this.
class UnitReader {
 public:
  UnitReader(const Environment& environment, size_t sources)
      : environment_(environment), unread_(sources), linkage_{sources > 1} {}

  void read(const Preprocessor& source, Log& log);
  // It is whole once the last source is read.
  const Unit& unit() const { return unit_; }

 private:
  const Environment& environment_;
  size_t unread_;
  Pool pool_;
  Unit unit_;
  Linkage linkage_;
};

}  // namespace paneless::shader::glsl
