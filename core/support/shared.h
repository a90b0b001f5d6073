#pragma once

#include <memory>
#include <string>

#include "vilab/types.h"

namespace vilab {

/// A value that never changes, so that its copies share it. A start or a text can be megabytes long, and is in many
/// lists and many steps of the undo stack.
template <typename Value>
class Shared {
public:
    Shared() : Shared(Value()) {}
    Shared(Value value) : value_(std::make_shared<const Value>(std::move(value))) {}

    operator const Value&() const { return *value_; }
    const Value& operator*() const { return *value_; }
    const Value* operator->() const { return value_.get(); }

    bool operator==(const Shared& other) const {
        return value_ == other.value_ || (value_->size() == other->size() && *value_ == *other);
    }

private:
    std::shared_ptr<const Value> value_;
};

using SharedVector = Shared<Vector>;
using SharedText = Shared<std::string>;

}  // namespace vilab
