#pragma once

#include <QSlider>

#include "panels/controls.h"
#include "run/playback.h"

namespace vilab {

/// The controls of the cursor. Its actions() carry the keyboard shortcuts, and also fill the menu.
class PlaybackBar : public QWidget {
    Q_OBJECT

public:
    explicit PlaybackBar(Playback& playback);

    /// Symbols without their words, for large type.
    void setCompact(bool compact);

signals:
    void playOrPauseWanted();
    /// Of the selected run: 1 or −1.
    void stepWanted(int direction);
    void stageWanted(int direction);

private:
    QAction* command(const QString& text, const QKeySequence& key, const std::function<void()>& action);
    void changeSpeed(int by);
    void refresh();

    Playback& playback_;
    QAction* play_;
    QSlider* slider_;
    QLabel* position_;
    QComboBox* speed_;
};

}  // namespace vilab
