#pragma once

#include "plots/board.h"
#include "run/live_runs.h"

namespace vilab {

/// Playback as frames with fixed axes: one for each step, or for each stage of the selected run if a stage is on show.
/// It takes the cursor for as long as it lives, and then puts it back.
class Film {
public:
    /// Is told how many frames are done, and says whether to go on.
    using Progress = std::function<bool(int)>;

    /// A longer playback skips steps. With `hurries`, so do the steps beyond the plots' axis, as in the window.
    Film(LiveRuns& runs, int mostFrames, bool hurries);
    ~Film();
    Film(const Film&) = delete;
    Film& operator=(const Film&) = delete;

    [[nodiscard]] int length() const { return static_cast<int>(frames_.size()); }
    void show(int frame);
    /// Of the board, or of `only` one plot. Says whether it came to the end; if not, nothing is written. Throws
    /// InputError.
    bool saveGif(Board& board, PlotWidget* only, const QString& path, QSize pixels, const Progress& progress);

    /// So that a GIF stays small enough to send.
    static constexpr int mostFramesInGif = 200;

private:
    struct Frame {
        int k;
        std::optional<Stage> stage{};
    };

    LiveRuns& runs_;
    std::vector<Frame> frames_;
    /// Nothing for the end.
    std::optional<Frame> before_;
};

bool namesGif(const QString& path);

}  // namespace vilab
