#pragma once

#include <QLabel>
#include <QScrollArea>
#include <memory>

#include "panels/math_view.h"
#include "problem/problem_source.h"

namespace vilab {

/// The F that a model's conditions give. Until there is one, it lists what can be typed.
class DerivedView : public QWidget {
    Q_OBJECT

public:
    DerivedView();

    /// Either may be null. `isBehind` if the text has an error, so that these are of an earlier version.
    void showProblem(const SourcePointer& source, const std::shared_ptr<const Problem>& problem, bool isBehind);

signals:
    void helpWanted();

private:
    QLabel* title_;
    MathView* rows_;
    QLabel* crib_;
    /// Weak, so that a large problem is not kept for the sake of a hidden view.
    std::weak_ptr<const Problem> shown_;
};

}  // namespace vilab
