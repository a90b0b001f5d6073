#include "panels/playback_bar.h"

#include <QAction>

#include "panels/icons.h"

namespace vilab {
namespace {

QToolButton* actionButton(QAction* action, const QIcon& icon, const QString& text) {
    action->setIcon(icon);
    action->setIconText(text);
    auto* made = new QToolButton;
    made->setDefaultAction(action);
    made->setAccessibleName(action->text());
    made->setObjectName(action->objectName());
    made->setFocusPolicy(Qt::TabFocus);
    made->setAutoRaise(true);
    made->setToolButtonStyle(icon.isNull() ? Qt::ToolButtonTextOnly : Qt::ToolButtonTextBesideIcon);
    made->setIconSize({12, 12});
    return made;
}

}  // namespace

PlaybackBar::PlaybackBar(Playback& playback)
    : playback_(playback),
      slider_(new QSlider(Qt::Horizontal)),
      position_(new QLabel),
      speed_(choice(tr("Playback speed"), {})) {
    play_ = command(tr("Play or pause"), Qt::Key_Space, [this] { emit playOrPauseWanted(); });
    QAction* first = command(tr("First step"), Qt::Key_Home, [&playback] { playback.seek(0); });
    QAction* back = command(tr("Step back"), Qt::Key_Left, [this] { emit stepWanted(-1); });
    QAction* on = command(tr("Step forward"), Qt::Key_Right, [this] { emit stepWanted(1); });
    QAction* last = command(tr("Last step"), Qt::Key_End, [&playback] { playback.seekEnd(); });
    QAction* stageBack = command(tr("Stage back"), Qt::SHIFT | Qt::Key_Left, [this] { emit stageWanted(-1); });
    QAction* stageOn = command(tr("Stage forward"), Qt::SHIFT | Qt::Key_Right, [this] { emit stageWanted(1); });
    command(tr("Slower"), Qt::Key_BracketLeft, [this] { changeSpeed(-1); });
    command(tr("Faster"), Qt::Key_BracketRight, [this] { changeSpeed(1); });
    // A presenter's remote control sends these.
    stageBack->setShortcuts({stageBack->shortcut(), Qt::Key_PageUp});
    stageOn->setShortcuts({stageOn->shortcut(), Qt::Key_PageDown});

    for (const double speed : {1.0, 3.0, Playback::usualSpeed, 15.0, 60.0, 500.0}) {
        speed_->addItem(tr("%1 / s").arg(speed), speed);
    }
    speed_->addItem(tr("at once"), infinity);
    speed_->setFocusPolicy(Qt::TabFocus);
    slider_->setAccessibleName(tr("Step"));
    slider_->setObjectName("Cursor");
    slider_->setFocusPolicy(Qt::TabFocus);
    QToolButton* play = actionButton(play_, symbolIcon(Symbol::Pause), tr("Pause"));
    // At its widest, so that its neighbours stay where they are.
    play->setMinimumWidth(play->sizeHint().width());
    QHBoxLayout* layout =
        row({actionButton(first, symbolIcon(Symbol::ToStart), tr("First")),
             actionButton(back, symbolIcon(Symbol::StepBack), tr("Back")), play,
             actionButton(on, symbolIcon(Symbol::StepOn), tr("Next")),
             actionButton(last, symbolIcon(Symbol::ToEnd), tr("Last")), actionButton(stageBack, {}, tr("‹ Stage")),
             actionButton(stageOn, {}, tr("Stage ›")), slider_, position_, worded(tr("Speed"), speed_)});
    layout->setSpacing(2);
    position_->setContentsMargins(6, 0, 6, 0);
    setLayout(layout);
    connect(slider_, &QSlider::valueChanged, this, [&playback](int k) { playback.seek(k); });
    connect(speed_, &QComboBox::activated, this, [this] { changeSpeed(0); });
    connect(&playback, &Playback::moved, this, &PlaybackBar::refresh);
    connect(&playback, &Playback::playingChanged, this, &PlaybackBar::refresh);
    refresh();
}

QAction* PlaybackBar::command(const QString& text, const QKeySequence& key, const std::function<void()>& action) {
    QAction* made = addAction(text, key);
    made->setObjectName(text);
    made->setToolTip(QString("%1 (%2)").arg(text, key.toString(QKeySequence::NativeText)));
    connect(made, &QAction::triggered, this, action);
    return made;
}

void PlaybackBar::setCompact(bool compact) {
    for (QToolButton* shown : findChildren<QToolButton*>()) {
        if (!shown->icon().isNull()) {
            shown->setToolButtonStyle(compact ? Qt::ToolButtonIconOnly : Qt::ToolButtonTextBesideIcon);
            shown->setIconSize(compact ? QSize(20, 20) : QSize(12, 12));
        }
    }
}

void PlaybackBar::changeSpeed(int by) {
    playback_.setSpeed(speed_->itemData(std::clamp(speed_->currentIndex() + by, 0, speed_->count() - 1)).toDouble());
}

void PlaybackBar::refresh() {
    const QSignalBlocker quiet(slider_);
    const int last = playback_.lastK();
    slider_->setRange(0, last);
    slider_->setValue(playback_.cursor());
    position_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("step %1 of %2").arg(last).arg(last)) + 18);
    position_->setText(tr("step %1 of %2").arg(playback_.cursor()).arg(last));
    speed_->setCurrentIndex(std::isfinite(playback_.speed()) ? speed_->findData(playback_.speed())
                                                             : speed_->count() - 1);
    if (play_->data() != playback_.isMoving()) {
        play_->setData(playback_.isMoving());
        play_->setIcon(symbolIcon(playback_.isMoving() ? Symbol::Pause : Symbol::Play));
        play_->setIconText(playback_.isMoving() ? tr("Pause") : tr("Play"));
    }
}

}  // namespace vilab
