#pragma once

#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QScrollArea>
#include <map>

#include "panels/problem_tile.h"
#include "support/job.h"

namespace vilab {

/// A pop-up with a tile for each problem, in groups. The arrow keys move among them, and typing narrows them down.
/// While it is open, a worker makes the thumbnails that are missing.
class ProblemGallery : public QWidget {
    Q_OBJECT

public:
    struct Group {
        QString title;
        std::vector<ProblemItem> items;
    };

    explicit ProblemGallery(QWidget* parent);

    void showGroups(const std::vector<Group>& groups);
    void markCurrent(const ProblemItem& item);
    /// Below `anchor`, within its window and the screen.
    void openBelow(const QWidget& anchor);

    /// In the order in which they stand.
    [[nodiscard]] const std::vector<ProblemTile*>& tiles() const { return tiles_; }

signals:
    void picked(const vilab::ProblemItem& item);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    struct Section {
        QLabel* title;
        std::vector<ProblemTile*> tiles{};
    };

    ProblemTile* makeTile(const ProblemItem& item);
    /// Lays out the tiles that match what is typed.
    void arrange();
    /// Each says whether it has used the key.
    bool pressInSearch(const QKeyEvent& key);
    bool pressOnTile(ProblemTile& tile, const QKeyEvent& key);
    /// The nearest that there is.
    void focusTile(int row, int column);
    void makeThumbnails();
    void showThumbnails();

    QLineEdit* search_;
    QLabel* legend_;
    QLabel* noMatch_;
    QScrollArea* scroller_;
    QGridLayout* grid_;
    std::vector<Section> sections_;
    std::vector<ProblemTile*> tiles_;
    /// The tiles that match, as they stand.
    std::vector<std::vector<ProblemTile*>> rows_;
    int columns_ = 1;
    ProblemItem current_;
    std::map<SourcePointer, std::shared_ptr<const Thumbnail>> thumbnails_;
    Job worker_;
};

}  // namespace vilab
