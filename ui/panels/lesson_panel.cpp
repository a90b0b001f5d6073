#include "panels/lesson_panel.h"

#include "support/words.h"

namespace vilab {

LessonPanel::LessonPanel()
    : lessons_(builtInLessons()),
      list_(new QListWidget),
      title_(paragraph()),
      text_(new QTextBrowser),
      count_(new QLabel),
      back_(button(tr("‹ Back"), tr("The page before"), [this] { turnTo(lesson_, page_ - 1); })),
      next_(button(tr("Next ›"), tr("The next page"), [this] { turnTo(lesson_, page_ + 1); })) {
    list_->setObjectName("Lessons");
    list_->setAccessibleName(tr("Lessons"));
    list_->setSpacing(2);
    list_->setCursor(Qt::PointingHandCursor);
    list_->setFrameShape(QFrame::NoFrame);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    std::ranges::for_each(lessons_, [this](const Lesson& lesson) { list(lesson); });
    text_->setObjectName("Lesson text");
    text_->setAccessibleName(tr("Lesson text"));
    text_->setOpenLinks(false);
    auto* reader = new QWidget;
    QVBoxLayout* layout = column(reader, 6);
    layout->addWidget(title_);
    layout->addWidget(text_, 1);
    layout->addLayout(row({button(tr("All lessons"), tr("Back to the list of lessons"), [this] { setCurrentIndex(0); }),
                           nullptr, count_, back_, next_}));
    addWidget(list_);
    addWidget(reader);
    const auto open = [this](const QListWidgetItem* item) { turnTo(list_->row(item), 0); };
    connect(list_, &QListWidget::itemClicked, this, open);
    connect(list_, &QListWidget::itemActivated, this, open);
}

std::optional<std::pair<int, int>> LessonPanel::openPage() const {
    return currentIndex() > 0 ? std::optional(std::pair(lesson_, page_)) : std::nullopt;
}

void LessonPanel::list(const Lesson& lesson) {
    auto* item = new QListWidgetItem(list_);
    QLabel* label = paragraph();
    label->setText(
        QString("<b>%1. %2</b><br>%3").arg(QString::number(list_->count()), html(lesson.title), html(lesson.summary)));
    label->setAttribute(Qt::WA_TransparentForMouseEvents);
    label->setMargin(4);
    item->setData(Qt::AccessibleTextRole, qt(lesson.title));
    item->setSizeHint({1, 4 * fontMetrics().lineSpacing() + 6});
    list_->setItemWidget(item, label);
}

void LessonPanel::begin(Lesson lesson) {
    list(lessons_.emplace_back(std::move(lesson)));
    turnTo(list_->count() - 1, 0);
}

void LessonPanel::turnTo(int lesson, int page) {
    const int pages = static_cast<int>(lessons_[lesson].pages.size());
    if (page == pages) {
        list_->setCurrentRow(std::min(lesson + 1, list_->count() - 1));
        setCurrentIndex(0);
        return;
    }
    lesson_ = lesson;
    page_ = page;
    const LessonPage& shown = lessons_[lesson].pages[page];
    title_->setText("<b>" + html(lessons_[lesson].title) + "</b>");
    text_->document()->setMarkdown(
        "### " + qt(shown.title) + "\n\n" + qt(shown.text),
        QTextDocument::MarkdownFeatures(QTextDocument::MarkdownDialectGitHub) | QTextDocument::MarkdownNoHTML);
    for (QTextCursor cursor(text_->document()); cursor.movePosition(QTextCursor::NextBlock);) {
        QTextBlockFormat spaced;
        spaced.setTopMargin(9);
        cursor.mergeBlockFormat(spaced);
    }
    count_->setText(tr("%1 of %2").arg(page + 1).arg(pages));
    back_->setEnabled(page > 0);
    next_->setText(page + 1 < pages ? tr("Next ›") : tr("Done"));
    setCurrentIndex(1);
    emit turned(shown);
}

}  // namespace vilab
