#pragma once

#include <QScrollArea>

#include "document/scene.h"
#include "panels/math_view.h"
#include "support/job.h"

namespace vilab {

/// F, C and their matrices typeset as they are typed, errors and all.
class ProblemPreview : public QScrollArea {
    Q_OBJECT

public:
    ProblemPreview();

    /// A worker reads the draft. Without one, or if it is not even TOML, the source is shown. `problem` may be null.
    void showScene(const Scene& scene, const Problem* problem);
    [[nodiscard]] bool isReading() const { return reader_.isBusy(); }

private:
    MathView* math_;
    Job reader_;
};

}  // namespace vilab
