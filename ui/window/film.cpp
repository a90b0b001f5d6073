#include "window/film.h"

#include <algorithm>
#include <cmath>

#include "io/text_file.h"
#include "plots/figure_export.h"
#include "run/comparison.h"
#include "support/gif_writer.h"

namespace vilab {

Film::Film(LiveRuns& runs, int mostFrames, bool hurries) : runs_(runs) {
    Playback& playback = runs.playback();
    if (!playback.staysAtEnd() && !playback.isPlaying()) {
        before_ = Frame{playback.cursor(), playback.stage()};
    }
    if (const Run* run = runs.selectedRun(); run != nullptr && playback.stage()) {
        for (const Step& step : run->history.steps()) {
            if (step.record.k == 0 || length() >= mostFrames) {
                continue;
            }
            for (const Stage stage : run->method().stagesOf(step.record)) {
                frames_.push_back({step.record.k, stage});
            }
        }
    }
    if (frames_.empty()) {
        const int last = runs.runner().lastK();
        const int horizon = hurries ? stepHorizon(runs.runner().runs()) : last;
        const int stride = 1 + horizon / mostFrames;
        for (int k = 0; k < last; k += k < horizon ? stride : std::max(stride, strideBeyond(horizon, last))) {
            frames_.push_back({k});
        }
        frames_.push_back({last});
    }
    runs.setFilming(true);
    playback.replay();
}

Film::~Film() {
    runs_.setFilming(false);
    runs_.playback().showAll();
    if (before_) {
        runs_.playback().seek(before_->k, before_->stage);
    } else {
        runs_.playback().seekEnd();
    }
}

void Film::show(int frame) {
    runs_.playback().seek(frames_.at(frame).k, frames_.at(frame).stage);
}

bool Film::saveGif(Board& board, PlotWidget* only, const QString& path, QSize pixels, const Progress& progress) {
    constexpr double secondsOfStage = 1;
    constexpr double secondsOfLastFrame = 3;
    const double speed = runs_.playback().speed();
    const double secondsOfStep = 1 / (std::isfinite(speed) ? speed : Playback::usualSpeed);
    GifWriter gif(pixels);
    for (int frame = 0; frame < length(); ++frame) {
        if (!progress(frame)) {
            return false;
        }
        show(frame);
        const double usual = frames_[frame].stage ? secondsOfStage : secondsOfStep;
        gif.add(figureImage(board, only, pixels), frame + 1 == length() ? secondsOfLastFrame : usual);
    }
    writeFileAtomically(path.toStdString(), gif.finish());
    return true;
}

bool namesGif(const QString& path) {
    return path.endsWith(".gif", Qt::CaseInsensitive);
}

}  // namespace vilab
