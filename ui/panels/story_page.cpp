#include "panels/story_page.h"

#include <QAbstractTextDocumentLayout>
#include <QMimeData>
#include <QScrollBar>
#include <cmath>
#include <utility>

#include "support/math_layout.h"
#include "support/words.h"

namespace vilab {
namespace {

std::size_t formulaNumber(const QTextFormat& format) {
    return format.toImageFormat().name().toUInt();
}

}  // namespace

StoryPage::StoryPage(const QString& name) {
    setObjectName(name);
    setAccessibleName(name);
    setFrameShape(QFrame::NoFrame);
    document()->setDocumentMargin(8);
    document()->setDefaultStyleSheet("p { margin: 8px 0; }");
    document()->documentLayout()->registerHandler(QTextFormat::ImageObject, this);
}

// The document outlives this part of the object, and must not ask it for a formula then.
StoryPage::~StoryPage() {
    document()->documentLayout()->unregisterHandler(QTextFormat::ImageObject, this);
}

void StoryPage::showStory(Story story) {
    if (story == story_) {
        return;
    }
    story_ = std::move(story);
    const int scroll = verticalScrollBar()->value();
    clear();
    layOutFormulas();
    setHtml(story_.html);
    verticalScrollBar()->setValue(scroll);
}

void StoryPage::layOutFormulas() {
    // For the margins, the tick before a test, and a scroll bar, whose coming and going then changes nothing.
    const double width = this->width() - 2 * document()->documentMargin() - 2 * fontMetrics().height() -
                         verticalScrollBar()->sizeHint().width();
    boxes_.clear();
    for (const Math& formula : story_.formulas) {
        boxes_.push_back(layOutMath(formula, {width, mathSizeBeside(font())}));
    }
}

void StoryPage::resizeEvent(QResizeEvent* event) {
    layOutFormulas();
    QTextBrowser::resizeEvent(event);
}

QSizeF StoryPage::intrinsicSize(QTextDocument* /*document*/, int /*position*/, const QTextFormat& format) {
    const MathBox& box = boxes_.at(formulaNumber(format));
    return {std::ceil(box.width), std::ceil(box.height())};
}

void StoryPage::drawObject(QPainter* painter, const QRectF& frame, QTextDocument* /*document*/, int /*position*/,
                           const QTextFormat& format) {
    boxes_.at(formulaNumber(format)).paint(*painter, frame.topLeft(), palette().color(QPalette::Text));
}

QString StoryPage::textBetween(int begin, int end) const {
    const QString all = toPlainText();
    QString text;
    QTextCursor cursor(document());
    for (int position = begin; position < end && position < all.size(); ++position) {
        if (all[position] != QChar::ObjectReplacementCharacter) {
            text += all[position];
            continue;
        }
        // A cursor has the format of the character before it.
        cursor.setPosition(position + 1);
        if (cursor.charFormat().isImageFormat()) {
            text += qt(linearText(story_.formulas.at(formulaNumber(cursor.charFormat()))));
        }
    }
    return text;
}

QString StoryPage::text() const {
    return textBetween(0, document()->characterCount());
}

QMimeData* StoryPage::createMimeDataFromSelection() const {
    auto* data = new QMimeData;
    data->setText(textBetween(textCursor().selectionStart(), textCursor().selectionEnd()));
    return data;
}

}  // namespace vilab
