#include "support/job.h"

#include <sys/resource.h>

#include <utility>

#include "support/interrupt.h"

namespace vilab {

void Job::Context::post(std::function<void()> delivery) {
    const std::scoped_lock lock(mutex_);
    deliveries_.push_back(std::move(delivery));
}

Job::Job(QObject* parent) : QObject(parent), worker_([this](const std::stop_token& closing) { serve(closing); }) {
    timer_.setInterval(5);
    connect(&timer_, &QTimer::timeout, this, &Job::drain);
}

Job::~Job() {
    stop();
}

void Job::start(std::function<void(Context&)> work) {
    const bool wasBusy = isBusy();
    stop();
    current_ = std::make_shared<Context>();
    current_->work_ = std::move(work);
    {
        const std::scoped_lock lock(mutex_);
        waiting_ = current_;
    }
    wake_.notify_one();
    if (!wasBusy) {
        timer_.start();
        emit busyChanged(true);
    }
}

void Job::stop() {
    if (current_) {
        current_->stop_.request_stop();
    }
}

void Job::cancel() {
    if (isBusy()) {
        stop();
        becomeIdle();
    }
}

double Job::progress() const {
    const Index total = current_ ? current_->progress_.total.load() : 0;
    return total > 0 ? static_cast<double>(current_->progress_.done) / static_cast<double>(total) : 0;
}

void Job::serve(const std::stop_token& closing) {
    // With every core solving, the window must still come first. On Linux this holds for the thread and its children.
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + 5);
    for (;;) {
        std::unique_lock lock(mutex_);
        if (!wake_.wait(lock, closing, [this] { return waiting_ != nullptr; })) {
            return;
        }
        const std::shared_ptr<Context> context = std::exchange(waiting_, nullptr);
        lock.unlock();
        carryOut(*context);
    }
}

void Job::carryOut(Context& context) {
    std::string cause;
    Place place;
    try {
        std::exchange(context.work_, nullptr)(context);
    } catch (const InputError& error) {
        cause = error.cause();
        place = error.place();
    } catch (const Interrupted&) {
        // It was asked to stop, which is no failure.
    } catch (const std::bad_alloc&) {
        cause = "there is not enough memory";
    } catch (const std::exception& error) {
        cause = error.what();
    }
    context.post([this, cause, place] {
        becomeIdle();
        if (!cause.empty()) {
            emit failed(InputError(cause, place));
        }
    });
}

void Job::drain() {
    const std::shared_ptr<Context> context = current_;
    std::vector<std::function<void()>> deliveries;
    {
        const std::scoped_lock lock(context->mutex_);
        deliveries.swap(context->deliveries_);
    }
    for (const auto& deliver : deliveries) {
        if (current_ == context) {
            deliver();
        }
    }
    emit ticked();
}

void Job::becomeIdle() {
    timer_.stop();
    current_.reset();
    emit busyChanged(false);
}

}  // namespace vilab
