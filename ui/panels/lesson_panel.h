#pragma once

#include <QListWidget>
#include <QStackedWidget>
#include <QTextBrowser>

#include "io/scene_files.h"
#include "panels/controls.h"
#include "run/bench.h"

namespace vilab {

/// The list of lessons, and the pages of one. Each page sets up the window as it is turned to.
class LessonPanel : public QStackedWidget {
    Q_OBJECT

public:
    explicit LessonPanel(Bench& bench);

    /// Adds a teacher's lesson to the list, and begins it.
    void begin(Lesson lesson);
    void turnTo(int lesson, int page);

signals:
    /// Another problem has taken the place of the lesson's.
    void left();

private:
    void list(const Lesson& lesson);

    Bench& bench_;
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
