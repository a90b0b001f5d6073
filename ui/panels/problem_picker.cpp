#include "panels/problem_picker.h"

#include <QKeyEvent>
#include <algorithm>

#include "examples/catalogue.h"
#include "panels/column_parts.h"
#include "panels/controls.h"
#include "support/words.h"

namespace vilab {
namespace {

std::vector<ProblemItem> examplesIn(const std::string& group) {
    std::vector<ProblemItem> items;
    for (const SourcePointer& source : catalogue()) {
        if (source->info().group == group) {
            items.push_back({qt(source->info().name), 0, source});
        }
    }
    return items;
}

/// Shows its accessible description, which is the problem's title. As its text, an & in that would become a shortcut.
class GalleryOpener final : public QAbstractButton {
public:
    [[nodiscard]] QSize sizeHint() const override { return {100, fontMetrics().height() + 16}; }

private:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        drawSheet(painter, rect(), palette(), hasFocus() || underMouse());
        QFont bold = font();
        bold.setBold(true);
        painter.setFont(bold);
        const QRect room = rect().adjusted(8, 0, -24, 0);
        painter.drawText(room, Qt::AlignVCenter,
                         painter.fontMetrics().elidedText(accessibleDescription(), Qt::ElideRight, room.width()));
        drawFoldArrow(painter, {width() - 15.0, height() / 2.0}, true, palette().color(QPalette::WindowText));
    }

    void keyPressEvent(QKeyEvent* event) override {
        if (event->key() == Qt::Key_Down || event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
            click();
        } else {
            QAbstractButton::keyPressEvent(event);
        }
    }
};

}  // namespace

ProblemPicker::ProblemPicker()
    : opener_(new GalleryOpener),
      commands_(new SmallLink(tr("More"), tr("Add, duplicate, rename or remove a problem"))),
      heading_(new QWidget(this)),
      gallery_(new ProblemGallery(this)) {
    opener_->setObjectName("Problem");
    opener_->setAccessibleName(tr("Problem"));
    opener_->setToolTip(tr("Choose another problem"));
    opener_->setCursor(Qt::PointingHandCursor);
    opener_->setAttribute(Qt::WA_Hover);
    opener_->setFocusPolicy(Qt::TabFocus);
    opener_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* edit =
        new SmallLink(tr("Edit"), tr("Edit this problem, or a copy of an example"), [this] { emit editWanted(); });
    column(this, 0)->addWidget(opener_);
    heading_->setLayout(row({sectionTitle(tr("Problem")), nullptr, edit, commands_}));
    setFocusProxy(opener_);
    connect(opener_, &QAbstractButton::clicked, this, [this] { gallery_->openBelow(*opener_); });
    connect(gallery_, &ProblemGallery::picked, this, &ProblemPicker::picked);
}

void ProblemPicker::showProblems(const std::vector<ProblemItem>& own, const ProblemItem& shown) {
    if (own_ == own && shown_ == shown) {
        return;
    }
    own_ = own;
    shown_ = shown;
    // A problem that is neither the user's nor an example is listed only while it is on show.
    std::vector<ProblemItem> guests;
    if (shown.id != 0 && std::ranges::count(own, shown) == 0) {
        guests.push_back(shown);
    }
    gallery_->showGroups({{tr("The lesson's problem"), guests},
                          {tr("Your problems"), own},
                          {tr("One idea each"), examplesIn("gallery")},
                          {tr("The paper's examples"), examplesIn("paper")}});
    gallery_->markCurrent(shown);
    constexpr int longestTitle = 200;
    opener_->setAccessibleDescription(shown.title.left(longestTitle).simplified());
    opener_->update();
}

}  // namespace vilab
