#pragma once

#include <QString>

namespace vilab {

/// What an edit is on the undo stack.
struct EditStep {
    /// Such as "Move start 2".
    QString name;
    /// Part of a drag or of typing: it joins the edit before if that has the same name, until the gesture is ended.
    bool continues = false;
};

}  // namespace vilab
