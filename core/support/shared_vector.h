#pragma once

#include <memory>

#include "vilab/types.h"

namespace vilab {

/// A vector that never changes, so that its copies share it. A start can be megabytes long, and is in many lists.
class SharedVector {
public:
    SharedVector() : SharedVector(Vector()) {}
    SharedVector(Vector values) : values_(std::make_shared<const Vector>(std::move(values))) {}

    operator const Vector&() const { return *values_; }
    const Vector& operator*() const { return *values_; }
    const Vector* operator->() const { return values_.get(); }

    bool operator==(const SharedVector& other) const {
        return values_ == other.values_ || (values_->size() == other->size() && *values_ == *other);
    }

private:
    std::shared_ptr<const Vector> values_;
};

}  // namespace vilab
