#include "panels/model_editor.h"

#include <QFileInfo>
#include <QKeyEvent>
#include <QMimeData>
#include <QPainter>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <algorithm>
#include <utility>

#include "panels/controls.h"
#include "plots/theme.h"
#include "support/words.h"

namespace vilab {
namespace {

class ModelHighlighter final : public QSyntaxHighlighter {
public:
    ModelHighlighter(QTextDocument* document, const OutlinedNames& names)
        : QSyntaxHighlighter(document), names_(names) {}

protected:
    void highlightBlock(const QString& text) override {
        // A comment, a file's name, a number, and a word or a sign that stands for one.
        static const QRegularExpression tokens(
            R"re((#.*)|("[^"]*"?)|(\d+\.?\d*(?:[eE][-+]?\d+)?)|([^\W\d]\w*|[⟂⊥∈]))re",
            QRegularExpression::UseUnicodePropertiesOption);
        constexpr int longestHighlighted = 5000;
        const Theme theme = Theme::of(QPalette());
        bool isFirst = true;
        for (const QRegularExpressionMatch& match : tokens.globalMatch(text.left(longestHighlighted))) {
            QTextCharFormat format;
            if (match.lastCapturedIndex() < 3) {
                format.setForeground(match.lastCapturedIndex() == 1 ? theme.muted() : theme.doubt());
            } else if (match.lastCapturedIndex() == 4) {
                format = formatOfWord(match.captured(), isFirst ? text : QString(), theme);
            }
            setFormat(static_cast<int>(match.capturedStart()), static_cast<int>(match.capturedLength()), format);
            isFirst = false;
        }
    }

private:
    /// `line` is empty unless the word is its first.
    [[nodiscard]] QTextCharFormat formatOfWord(const QString& word, const QString& line, const Theme& theme) const {
        static const QStringList otherSpellings{"minimises", "maximises", "⟂", "⊥", "∈"};
        const auto isAmong = [&](const std::vector<Completion>& keywords) {
            return std::ranges::count(keywords, word, &Completion::word) > 0;
        };
        QTextCharFormat format;
        if (isAmong(innerKeywords()) || otherSpellings.contains(word) ||
            (isAmong(openingKeywords()) && qt(keywordOfText(line.trimmed().toStdString())) == word)) {
            format.setForeground(theme.accent());
            format.setFontWeight(QFont::Bold);
        } else if (const auto name = names_.find(word.toStdString()); name != names_.end()) {
            using enum OutlinedName::Kind;
            const OutlinedName::Kind kind = name->second.kind;
            const bool dependsOnX = kind == Var || kind == Let;
            format.setForeground(dependsOnX ? theme.category(0) : (kind == Param ? theme.good() : theme.category(1)));
            format.setFontWeight(kind == Var ? QFont::Bold : QFont::Normal);
        }
        return format;
    }

    const OutlinedNames& names_;
};

/// Empty unless it is one file of a kind that a set or a param can be read from.
QString droppedDataFile(const QMimeData& source) {
    static const QStringList endings{"csv", "tsv", "txt", "dat", "mtx", "npy"};
    const QString path = source.urls().size() == 1 ? source.urls().first().toLocalFile() : "";
    return endings.contains(QFileInfo(path).suffix().toLower()) ? path : "";
}

}  // namespace

ModelEditor::ModelEditor()
    : TextEditor("Model text", tr("Model text")), list_(new CompletionList(this)), lineNumbers_(new QWidget(this)) {
    highlighter_ = new ModelHighlighter(document(), names_);
    setPlaceholderText(tr("Type a model here. A whole game is:\n\nvar x, y\nx minimizes x*y\ny maximizes x*y"));
    lineNumbers_->installEventFilter(this);
    list_->installEventFilter(this);
    connect(list_, &CompletionList::clicked, this, &ModelEditor::complete);
    connect(this, &QPlainTextEdit::cursorPositionChanged, list_, &QWidget::hide);
    connect(verticalScrollBar(), &QScrollBar::valueChanged, list_, &QWidget::hide);
    connect(this, &QPlainTextEdit::updateRequest, lineNumbers_, qOverload<>(&QWidget::update));
    connect(this, &QPlainTextEdit::blockCountChanged, this, &ModelEditor::placeLineNumbers);
}

void ModelEditor::showModel(const std::string& model, const std::vector<std::string>& members) {
    OutlinedNames names = namesDeclaredIn(textsOf(statementsSoFar(model)));
    for (const std::string& member : members) {
        names.try_emplace(member, OutlinedName{OutlinedName::Kind::Member});
    }
    const bool namesDiffer = std::exchange(names_, names) != names;
    const bool textDiffers = model != text();
    const QSignalBlocker quiet(this);
    if (textDiffers) {
        list_->hide();
        replaceWhatDiffers(*this, qt(model));
        placeLineNumbers();
    }
    if (namesDiffer) {
        // A declaration changes at every key, so in a long text only the lines nearby follow it.
        constexpr int linesNearby = 200;
        QTextBlock line = document()->findBlockByNumber(std::max(0, firstVisibleBlock().blockNumber() - linesNearby));
        for (int count = 0; line.isValid() && count < 2 * linesNearby; ++count, line = line.next()) {
            highlighter_->rehighlightBlock(line);
        }
    }
    lineNumbers_->update();
}

void ModelEditor::offerCompletions(bool askedFor) {
    QTextCursor cursor = textCursor();
    Completions found;
    if (!cursor.hasSelection() && !isReadOnly()) {
        found = completionsAt(cursor.block().text(), cursor.positionInBlock(), names_, askedFor);
    }
    typed_ = found.typed;
    cursor.setPosition(cursor.position() - typed_);
    list_->showChoices(std::move(found.choices), cursorRect(cursor).translated(viewport()->pos()));
}

void ModelEditor::complete() {
    list_->hide();
    QTextCursor cursor = textCursor();
    cursor.setPosition(cursor.position() - typed_, QTextCursor::KeepAnchor);
    cursor.insertText(list_->current().word);
}

bool ModelEditor::pressInList(const QKeyEvent& key) {
    if (list_->isHidden() || key.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier | Qt::ShiftModifier)) {
        return false;
    }
    const int pressed = key.key();
    if (pressed == Qt::Key_Tab || (list_->isEntered() && (pressed == Qt::Key_Return || pressed == Qt::Key_Enter))) {
        complete();
    } else if (pressed == Qt::Key_Down || (list_->isEntered() && pressed == Qt::Key_Up)) {
        list_->step(pressed == Qt::Key_Down ? 1 : -1);
    } else if (pressed == Qt::Key_Escape) {
        list_->hide();
    } else {
        return false;
    }
    return true;
}

// Tab would move the focus before it came to keyPressEvent.
bool ModelEditor::event(QEvent* event) {
    if (event->type() == QEvent::KeyPress && pressInList(*static_cast<QKeyEvent*>(event))) {
        return true;
    }
    if (event->type() == QEvent::FontChange) {
        placeLineNumbers();
    }
    return TextEditor::event(event);
}

void ModelEditor::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Space && event->modifiers() == Qt::ControlModifier) {
        offerCompletions(true);
        return;
    }
    const bool goesOnInList = !list_->isHidden() && event->key() == Qt::Key_Backspace;
    const bool isTyping = event->text().size() == 1 && event->text().front().isPrint();
    TextEditor::keyPressEvent(event);
    if (isTyping || goesOnInList) {
        offerCompletions(false);
    }
}

void ModelEditor::focusOutEvent(QFocusEvent* event) {
    list_->hide();
    TextEditor::focusOutEvent(event);
}

bool ModelEditor::canInsertFromMimeData(const QMimeData* source) const {
    return !droppedDataFile(*source).isEmpty() || TextEditor::canInsertFromMimeData(source);
}

void ModelEditor::insertFromMimeData(const QMimeData* source) {
    if (const QString path = droppedDataFile(*source); !path.isEmpty()) {
        insertPlainText('"' + path + '"');
    } else {
        TextEditor::insertFromMimeData(source);
    }
}

void ModelEditor::resizeEvent(QResizeEvent* event) {
    list_->hide();
    TextEditor::resizeEvent(event);
    placeLineNumbers();
}

void ModelEditor::placeLineNumbers() {
    const int width = fontMetrics().horizontalAdvance(QString::number(std::max(blockCount(), 10))) + 8;
    if (viewportMargins().left() != width) {
        setViewportMargins(width, 0, 0, 0);
    }
    lineNumbers_->setGeometry({contentsRect().topLeft(), QSize(width, contentsRect().height())});
}

bool ModelEditor::eventFilter(QObject* watched, QEvent* event) {
    if (watched == lineNumbers_ && event->type() == QEvent::Paint) {
        paintLineNumbers();
        return true;
    }
    if (watched == list_ && event->type() == QEvent::HideToParent) {
        emit completionEnded();
    }
    return TextEditor::eventFilter(watched, event);
}

void ModelEditor::paintLineNumbers() {
    QPainter painter(lineNumbers_);
    painter.fillRect(lineNumbers_->rect(), palette().base());
    painter.setPen(withAlpha(Theme::of(palette()).muted(), 0.75));
    for (QTextBlock line = firstVisibleBlock(); line.isValid(); line = line.next()) {
        const int top = qRound(blockBoundingGeometry(line).translated(contentOffset()).top());
        if (top > lineNumbers_->height()) {
            break;
        }
        painter.drawText(0, top, lineNumbers_->width() - 4, fontMetrics().height(), Qt::AlignRight,
                         QString::number(line.blockNumber() + 1));
    }
}

}  // namespace vilab
