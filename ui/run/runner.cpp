#include "run/runner.h"

#include <algorithm>

#include "support/interrupt.h"

namespace vilab {
namespace {

std::vector<ActiveConstraint> activeUnlessStopped(const Problem& problem, const Result& result,
                                                  const Interrupt& interrupt) {
    try {
        interrupt.check();
        return activeConstraints(problem, result.x, result.f, Run::mostComponentsReported + 1, interrupt);
    } catch (const Interrupted&) {
        return {};
    }
}

}  // namespace

/// The workers' copy of a batch. Its histories are bounded, so a solver can be any amount faster than the window.
struct Runner::Channel {
    std::mutex mutex;
    std::condition_variable_any resumed;
    bool paused = false;
    std::vector<Run> runs;
    /// The batch as it began, for the window to take. A worker makes this copy, as the histories in it can be long.
    std::optional<std::vector<Run>> forWindow;
    /// Since a run has first found the batch stopped.
    std::optional<Stopwatch> sinceStop;

    /// Throws Interrupted if a stop has kept the window waiting long enough.
    void admitRun(const std::stop_token& stop) {
        if (!stop.stop_requested()) {
            return;
        }
        const std::scoped_lock lock(mutex);
        if ((sinceStop ? *sinceStop : sinceStop.emplace()).seconds() > secondsOfGrace) {
            throw Interrupted{Status::Cancelled};
        }
    }
};

Runner::Runner() {
    connect(&job_, &Job::ticked, this, &Runner::collect);
    connect(&job_, &Job::busyChanged, this, [this](bool busy) {
        collect();
        emit busyChanged(busy);
    });
}

void Runner::start(std::vector<Run> runs) {
    // Together the histories stay near 100,000 steps.
    const std::size_t capacity = std::clamp<std::size_t>(100'000 / std::max<std::size_t>(runs.size(), 1), 256, 4096);
    const std::size_t bytes = bytesOfModelPoints / std::max<std::size_t>(runs.size(), 1);
    std::vector<Index> unsolved;
    for (Index i = 0; i < std::ssize(runs); ++i) {
        runs[i].points.shrinkTo(bytes);
        if (!runs[i].hasEnded()) {
            runs[i].points = PointHistory(bytes, capacity);
            runs[i].history = History(capacity);
            unsolved.push_back(i);
        }
    }
    channel_ = std::make_shared<Channel>();
    paused_ = false;
    // While one batch supersedes another, the wait for something to show goes on from the first.
    if (!std::exchange(awaitsBatch_, true)) {
        sinceCollected_.start();
    }
    job_.start([channel = channel_, runs = std::move(runs), unsolved](Job::Context& context) mutable {
        std::vector<Run> copy = runs;
        {
            const std::scoped_lock lock(channel->mutex);
            channel->runs = std::move(runs);
            channel->forWindow = std::move(copy);
        }
        StudyControl control = context.control();
        control.plan(std::ssize(unsolved));
        // Runs that a stop overtakes still evaluate their start, while that is quick, and so end with a result. The
        // loop is therefore never stopped, nor are its threads' tokens: each solve takes the job's.
        control.stop = {};
        parallelFor(std::ssize(unsolved), control,
                    [&](Index i, const std::stop_token&) { solveOne(*channel, unsolved[i], context.stop()); });
    });
}

void Runner::solveOne(Channel& channel, Index position, const std::stop_token& stop) {
    Run& run = channel.runs[position];
    try {
        channel.admitRun(stop);
        const RunRecipe& recipe = run.recipe;
        const auto problem =
            run.problem ? run.problem : std::make_shared<const Problem>(recipe.source->build(recipe.instance, stop));
        const std::vector<Index> components = keptComponents(problem->size());
        const std::vector<StepKindSpec>& kinds = recipe.method->stepKinds;
        std::vector<int> kindsSoFar(kinds.size());
        const bool withVectors = keepsVectorsOfSteps(*recipe.method, problem->size());
        Vector average = Vector::Zero(std::ssize(components));
        const auto observer = [&](const StepView& view) {
            Step step = keepStep(view, *problem, components, withVectors);
            average += (step.x - average) / (view.record.k + 1.0);
            step.average = average;
            ++kindsSoFar.at(std::ranges::find(kinds, view.record.kind, &StepKindSpec::kind) - kinds.begin());
            step.kindsSoFar = kindsSoFar;
            // Only this thread changes the run, so it may read it unlocked.
            const bool keepsPoint = problem->model && run.points.wants(view.record.k);
            const ModelPointPointer point = keepsPoint ? modelPoint(*problem, view.record.k, view.x) : nullptr;
            std::unique_lock lock(channel.mutex);
            run.problem = problem;
            if (point) {
                run.points.add(point);
            }
            run.history.add(std::move(step));
            channel.resumed.wait(lock, stop, [&] { return !channel.paused; });
        };
        Result result = solve(*problem, recipe.start, *recipe.method, recipe.settings, {observer, stop});
        std::vector<ActiveConstraint> active = activeUnlessStopped(*problem, result, {stop, infinity});
        const ModelPointPointer end = problem->model ? modelPoint(*problem, result.steps, result.x, result.f) : nullptr;
        result.x.conservativeResize(std::min(result.x.size(), Run::mostComponentsReported));
        result.f.conservativeResize(result.x.size());
        const std::scoped_lock lock(channel.mutex);
        if (end) {
            run.points.add(end);
        }
        run.result = std::move(result);
        run.active = std::move(active);
    } catch (const Interrupted&) {
        const std::scoped_lock lock(channel.mutex);
        run.error = "It was stopped before it began.";
        run.stoppedUnbegun = true;
    } catch (const std::exception& error) {
        const std::scoped_lock lock(channel.mutex);
        run.error = error.what();
    }
}

void Runner::collect() {
    constexpr int interval = 40;
    if (!channel_ || (job_.isBusy() && sinceCollected_.elapsed() < interval)) {
        return;
    }
    std::unique_lock lock(channel_->mutex);
    if (awaitsBatch_ && !channel_->forWindow && job_.isBusy()) {
        return;
    }
    sinceCollected_.start();
    const bool isNew = std::exchange(awaitsBatch_, false);
    if (isNew) {
        runs_ = std::move(channel_->forWindow).value_or(std::vector<Run>());
    }
    bool arrived = false;
    for (std::size_t i = 0; i < runs_.size(); ++i) {
        Run& mine = runs_[i];
        const Run& theirs = channel_->runs[i];
        const auto& steps = theirs.history.steps();
        for (auto next = mine.history.empty() ? 0 : theirs.history.countUpTo(mine.history.lastK()); next < steps.size();
             ++next) {
            mine.history.add(steps[next]);
            arrived = true;
        }
        mine.problem = theirs.problem;
        if (mine.points.last() != theirs.points.last()) {
            mine.points = theirs.points;
        }
        if (theirs.hasEnded() && !mine.hasEnded()) {
            mine.result = theirs.result;
            mine.active = theirs.active;
            mine.error = theirs.error;
            mine.stoppedUnbegun = theirs.stoppedUnbegun;
            arrived = true;
        }
    }
    lock.unlock();
    if (!job_.isBusy()) {
        channel_.reset();
        paused_ = false;
    }
    if (isNew) {
        emit replaced();
    }
    if (arrived || isNew) {
        emit advanced();
    }
}

void Runner::setPaused(bool paused) {
    paused_ = paused && channel_;
    if (channel_) {
        const std::scoped_lock lock(channel_->mutex);
        channel_->paused = paused;
        channel_->resumed.notify_all();
    }
}

int Runner::lastK() const {
    int last = 0;
    for (const Run& run : runs_) {
        last = std::max(last, run.history.lastK());
    }
    return last;
}

}  // namespace vilab
