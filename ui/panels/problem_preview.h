#pragma once

#include <QScrollArea>

#include "document/scene.h"
#include "panels/math_view.h"
#include "support/job.h"

namespace vilab {

/// A model, or else F, C and their matrices, typeset as they are typed, errors and all.
class ProblemPreview : public QScrollArea {
    Q_OBJECT

public:
    ProblemPreview();

    /// A worker reads the draft. Without one, or if it is not even TOML, the source is shown. `problem` may be null.
    void showScene(const Scene& scene, const Problem* problem);
    /// Its statements, which may be half typed.
    void showModel(const std::string& model);
    /// Scrolls with the cursor of the text, from 0 at its beginning to 1 at its end.
    void scrollTo(double share);
    [[nodiscard]] bool isReading() const { return reader_.isBusy(); }

private:
    MathView* math_;
    double share_ = 0;
    Job reader_;
};

}  // namespace vilab
