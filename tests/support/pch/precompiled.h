// Only other projects' headers, so that editing ours does not rebuild this.
#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "support/catch.h"
