#pragma once

#include <QAbstractButton>
#include <memory>

#include "plots/thumbnail.h"
#include "problem/problem_source.h"

namespace vilab {

/// A problem that can be picked.
struct ProblemItem {
    QString title;
    /// The scene of one of the user's problems; 0 for an example.
    int id = 0;
    /// Null while one of the user's problems has had no good version.
    SourcePointer source{};

    bool operator==(const ProblemItem&) const = default;
};

/// A problem in the gallery: its thumbnail, its title and a line about it, all as plain text.
class ProblemTile : public QAbstractButton {
    Q_OBJECT

public:
    explicit ProblemTile(ProblemItem item);

    [[nodiscard]] const ProblemItem& item() const { return item_; }
    /// The first sentence of its description and others that fit, or else what it is made of.
    [[nodiscard]] const QString& line() const { return line_; }
    /// Null until a worker has made it.
    [[nodiscard]] const std::shared_ptr<const Thumbnail>& thumbnail() const { return thumbnail_; }
    /// Whether each of the words is in its title, its description or its id.
    [[nodiscard]] bool matches(const QString& words) const;

    void showThumbnail(std::shared_ptr<const Thumbnail> thumbnail);
    /// Marks it as the problem that is on show.
    void setCurrent(bool current);

    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    ProblemItem item_;
    QString line_;
    std::shared_ptr<const Thumbnail> thumbnail_;
    bool current_ = false;
};

}  // namespace vilab
