#pragma once

#include <functional>

namespace vilab {

/// Does `work` in another thread, and calls `report` in this one a few times a second until that has ended. What the
/// work throws is passed on.
void reportDuring(const std::function<void()>& work, const std::function<void()>& report);

}  // namespace vilab
