#pragma once

#include "plots/plot_widget.h"
#include "support/job.h"

namespace vilab {

/// A part of a figure that a worker thread computes. `Request` is a value with ==, and with a member function
/// `compute(const std::stop_token&)`.
template <typename Request>
class Deferred {
public:
    using Value = decltype(std::declval<Request>().compute(std::stop_token()));

    struct Answer {
        Request request;
        Value value;
    };

    /// The latest that there is, which may be for an earlier request; null before the first. `plot` is invalidated when
    /// the one asked for has come. For a file it waits.
    const Answer* ask(const Request& request, PlotWidget& plot, const Theme& theme) {
        if (theme.forExport) {
            job_.cancel();
            requested_ = request;
            if (!isCurrent()) {
                latest_ = std::make_shared<const Answer>(Answer{request, request.compute({})});
            }
        } else if (requested_ != request) {
            requested_ = request;
            job_.start([this, request, &plot](Job::Context& context) {
                auto answer = std::make_shared<const Answer>(Answer{request, request.compute(context.stop())});
                context.post([this, answer, &plot] {
                    latest_ = answer;
                    plot.invalidate();
                });
            });
        }
        return latest_.get();
    }

    [[nodiscard]] bool isCurrent() const { return latest_ && latest_->request == requested_; }

private:
    std::optional<Request> requested_;
    std::shared_ptr<const Answer> latest_;
    Job job_;
};

}  // namespace vilab
