#pragma once

#include <QListWidget>
#include <QStackedWidget>
#include <QTextBrowser>

#include "document/scene_files.h"
#include "panels/controls.h"

namespace vilab {

/// The list of lessons, and the pages of one.
class LessonPanel : public QStackedWidget {
    Q_OBJECT

public:
    LessonPanel();

    /// Adds a teacher's lesson to the list, and begins it.
    void begin(Lesson lesson);
    void turnTo(int lesson, int page);
    void showList() { setCurrentIndex(0); }
    /// The lesson and the page that are open, from 0; nothing while the list is on show.
    [[nodiscard]] std::optional<std::pair<int, int>> openPage() const;

signals:
    void turned(const vilab::LessonPage& page);

private:
    void list(const Lesson& lesson);

    std::vector<Lesson> lessons_;
    int lesson_ = 0;
    int page_ = 0;
    QListWidget* list_;
    QLabel* title_;
    QTextBrowser* text_;
    QLabel* count_;
    QToolButton* back_;
    QToolButton* next_;
};

}  // namespace vilab
