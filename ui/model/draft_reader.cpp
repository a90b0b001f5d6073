#include "model/draft_reader.h"

#include <utility>

#include "io/notation.h"
#include "support/text.h"

namespace vilab {

DraftReader::DraftReader() {
    constexpr int pauseInMilliseconds = 200;
    pause_.setSingleShot(true);
    pause_.setInterval(pauseInMilliseconds);
    connect(&pause_, &QTimer::timeout, this, &DraftReader::read);
    connect(&job_, &Job::failed, this, &DraftReader::setError);
    connect(&job_, &Job::busyChanged, this, &DraftReader::busyChanged);
}

void DraftReader::follow(const std::optional<ProblemText>& text, bool isBeingTyped) {
    if (std::exchange(text_, text) == text) {
        return;
    }
    pause_.stop();
    job_.cancel();
    // While the user types, the last error stays, so that the message does not flicker.
    if (text && isBeingTyped) {
        pause_.start();
        return;
    }
    setError(std::nullopt);
    read();
}

void DraftReader::stop() {
    if (isBusy()) {
        pause_.stop();
        job_.cancel();
        text_.reset();
        setError(InputError(tr("The reading was stopped. Press Run (F5) to go on.").toStdString()));
    }
}

void DraftReader::read() {
    if (!text_ || trim(*text_->content).empty()) {
        setError(std::nullopt);
        return;
    }
    job_.start([this, text = *text_](Job::Context& context) mutable {
        text.data.folder = text.data.folder.value_or("");
        const SourcePointer source = context.errand([text] { return notationOf(text).read(text, text.path); });
        const auto problem = context.errand(
            [source, stop = context.stop()] { return std::make_shared<const Problem>(source->build({}, stop)); });
        context.post([this, source, problem] { emit succeeded(source, problem); });
    });
}

void DraftReader::setError(std::optional<InputError> error) {
    if (error_ || error) {
        error_ = std::move(error);
        emit errorChanged();
    }
}

}  // namespace vilab
