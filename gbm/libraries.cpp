#include "gbm/libraries.h"

#include <dlfcn.h>

#include "base/log.h"
#include "gbm/error.h"

namespace paneless::gbm {

bool is_installed(const char* library) {
  return dlopen(library, RTLD_LAZY) != nullptr;
}

void* load(const char* library, const char* function) {
  void* handle = dlopen(library, RTLD_LAZY);
  if (!handle) throw Error(Error::Kind::no_access, format_text("cannot load %s: %s", library, dlerror()));
  // The program's own definition comes first, as it would if the library were linked.
  for (void* scope : {static_cast<void*>(RTLD_DEFAULT), handle}) {
    if (void* address = dlsym(scope, function)) return address;
  }
  throw Error(Error::Kind::no_access, format_text("%s is too old: it has no %s", library, function));
}

}  // namespace paneless::gbm
