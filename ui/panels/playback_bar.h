#pragma once

#include <QSlider>

#include "panels/controls.h"
#include "run/bench.h"

namespace vilab {

/// The controls of the cursor. Its actions() carry the keyboard shortcuts, and also fill the menu.
class PlaybackBar : public QWidget {
    Q_OBJECT

public:
    explicit PlaybackBar(Bench& bench);

private:
    QAction* command(const QString& text, const QKeySequence& key, const std::function<void()>& action);
    void stageBy(int direction);
    void changeSpeed(int by);
    void refresh();

    Bench& bench_;
    QAction* play_;
    QSlider* slider_;
    QLabel* position_;
    QComboBox* speed_;
};

}  // namespace vilab
