#include "run/run.h"

#include <QObject>

#include "model/words.h"

namespace vilab {

QString Run::label() const {
    return (pinned ? QObject::tr("%1 pin %2") : QString("%1 %2")).arg(methodName(method())).arg(position + 1);
}

const Step* Run::stepAt(int k) const {
    const std::size_t count = history.countUpTo(k);
    return count > 0 ? &history.steps()[count - 1] : nullptr;
}

}  // namespace vilab
