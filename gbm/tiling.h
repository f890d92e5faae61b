// A buffer that comes with no modifier need not be linear: some kernel drivers keep its tiling beside it.
#pragma once

#include "gbm/dma_buf.h"

namespace paneless::gbm {

// Replaces DRM_FORMAT_MOD_INVALID by what the kernel knows, or else by the linear modifier. Fails for a
// tiling that no modifier names.
void settle_modifier(Layout& layout);

}  // namespace paneless::gbm
