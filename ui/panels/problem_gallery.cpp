#include "panels/problem_gallery.h"

#include <QKeyEvent>
#include <QScreen>
#include <QScrollBar>
#include <algorithm>
#include <utility>

#include "panels/column_parts.h"
#include "panels/controls.h"

namespace vilab {
namespace {

constexpr int galleryMargin = 8;
constexpr int mostGalleryColumns = 4;

}  // namespace

ProblemGallery::ProblemGallery(QWidget* parent)
    : QWidget(parent, Qt::Popup),
      search_(new QLineEdit),
      legend_(paragraph()),
      noMatch_(controlWord(tr("No problem has these words."))),
      scroller_(scrolled(new QWidget)),
      grid_(new QGridLayout) {
    setObjectName("Gallery");
    setAccessibleName(tr("Problems"));
    setContentsMargins(1, 1, 1, 1);
    // A press on the picker closes the gallery, and must not go on to open it again.
    setAttribute(Qt::WA_NoMouseReplay);
    search_->setObjectName("Find a problem");
    search_->setPlaceholderText(tr("Type to find a problem"));
    search_->setAccessibleName(search_->placeholderText());
    search_->setFixedWidth(fontMetrics().averageCharWidth() * 32);
    search_->installEventFilter(this);
    legend_->setObjectName("Gallery legend");
    legend_->setAlignment(Qt::AlignVCenter | Qt::AlignLeft);
    legend_->setTextInteractionFlags(Qt::NoTextInteraction);
    legend_->setForegroundRole(QPalette::PlaceholderText);
    legend_->setFont(smallerFont(font()));
    legend_->setMinimumHeight(2 * legend_->fontMetrics().height());
    grid_->setSpacing(galleryMargin / 2);
    scroller_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QVBoxLayout* content = column(scroller_->widget(), 0);
    content->setContentsMargins(galleryMargin, 0, galleryMargin, galleryMargin);
    content->addLayout(grid_);
    content->addWidget(noMatch_);
    content->addStretch(1);
    QHBoxLayout* top = row({search_, legend_});
    top->setContentsMargins(galleryMargin, galleryMargin, galleryMargin, 0);
    top->setSpacing(2 * galleryMargin);
    top->setStretch(1, 1);
    QVBoxLayout* layout = column(this, 0);
    layout->addLayout(top);
    layout->addWidget(scroller_, 1);
    connect(search_, &QLineEdit::textChanged, this, &ProblemGallery::arrange);
}

void ProblemGallery::showGroups(const std::vector<Group>& groups) {
    // A tile stays where it can, since it may be the one whose click has led here.
    std::vector<ProblemTile*> spare = std::exchange(tiles_, {});
    for (const Section& section : std::exchange(sections_, {})) {
        delete section.title;
    }
    for (const Group& group : groups) {
        Section section{sectionTitle(group.title)};
        section.title->setParent(scroller_->widget());
        section.title->setContentsMargins(2, galleryMargin, 0, 0);
        for (const ProblemItem& item : group.items) {
            const auto known = std::ranges::find(spare, item, &ProblemTile::item);
            if (known != spare.end()) {
                section.tiles.push_back(*known);
                spare.erase(known);
            } else {
                section.tiles.push_back(makeTile(item));
            }
            tiles_.push_back(section.tiles.back());
        }
        sections_.push_back(std::move(section));
    }
    rows_.clear();
    qDeleteAll(spare);
    // The earlier versions of the user's problems need their pictures no more.
    std::erase_if(thumbnails_, [this](const auto& made) {
        return std::ranges::none_of(tiles_, [&](const ProblemTile* tile) { return tile->item().source == made.first; });
    });
    if (isVisible()) {
        arrange();
        makeThumbnails();
    }
}

ProblemTile* ProblemGallery::makeTile(const ProblemItem& item) {
    auto* tile = new ProblemTile(item);
    tile->setParent(scroller_->widget());
    tile->installEventFilter(this);
    connect(tile, &ProblemTile::clicked, this, [this, tile] {
        const ProblemItem chosen = tile->item();
        hide();
        emit picked(chosen);
    });
    return tile;
}

void ProblemGallery::markCurrent(const ProblemItem& item) {
    current_ = item;
    for (ProblemTile* tile : tiles_) {
        tile->setCurrent(tile->item() == item);
    }
}

void ProblemGallery::openBelow(const QWidget& anchor) {
    const QWidget& window = *anchor.window();
    const QRect screen = anchor.screen()->availableGeometry();
    QRect room = QRect(window.mapToGlobal(QPoint()), window.size()) & screen;
    room = (room.isEmpty() ? screen : room).adjusted(galleryMargin, 0, -galleryMargin, -galleryMargin);
    // It covers the anchor only if that is low on the screen.
    const int below = anchor.mapToGlobal(QPoint(0, anchor.height())).y() + 2;
    room.setTop(std::clamp(below, room.top(), room.top() + room.height() / 3));

    const int tileWidth = ProblemTile({}).sizeHint().width();
    const int around =
        2 * (galleryMargin + contentsMargins().left()) + scroller_->verticalScrollBar()->sizeHint().width();
    columns_ = std::clamp((room.width() - around) / tileWidth, 1, mostGalleryColumns);
    search_->clear();
    arrange();
    showThumbnails();
    // Where there is room, a tile may be a fifth wider, which saves its words a line.
    const int width = columns_ * tileWidth * 6 / 5 + around;
    const int height = scroller_->widget()->sizeHint().height() + legend_->minimumHeight() + 3 * galleryMargin;
    setGeometry({room.topLeft(), QSize(width, height).boundedTo(room.size())});
    show();
    scroller_->verticalScrollBar()->setValue(0);
    if (const auto current = std::ranges::find(tiles_, current_, &ProblemTile::item); current != tiles_.end()) {
        (*current)->setFocus();
        scrollIntoView(**current);
    }
    makeThumbnails();
}

void ProblemGallery::arrange() {
    while (const QLayoutItem* item = grid_->takeAt(0)) {
        delete item;
    }
    rows_.clear();
    int line = 0;
    QWidget* previous = search_;
    for (const Section& section : sections_) {
        int count = 0;
        grid_->addWidget(section.title, line++, 0, 1, columns_);
        for (ProblemTile* tile : section.tiles) {
            tile->setVisible(tile->matches(search_->text()));
            if (tile->isHidden()) {
                continue;
            }
            if (count % columns_ == 0) {
                rows_.emplace_back();
                ++line;
            }
            grid_->addWidget(tile, line - 1, count++ % columns_);
            rows_.back().push_back(tile);
            setTabOrder(std::exchange(previous, tile), tile);
        }
        section.title->setVisible(count > 0);
    }
    for (int column = 0; column < mostGalleryColumns; ++column) {
        grid_->setColumnStretch(column, column < columns_ ? 1 : 0);
    }
    noMatch_->setVisible(rows_.empty());
}

bool ProblemGallery::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::KeyPress) {
        return false;
    }
    const auto& key = *static_cast<QKeyEvent*>(event);
    return watched == search_ ? pressInSearch(key) : pressOnTile(*static_cast<ProblemTile*>(watched), key);
}

bool ProblemGallery::pressInSearch(const QKeyEvent& key) {
    if (rows_.empty()) {
        return false;
    }
    switch (key.key()) {
        case Qt::Key_Down: focusTile(0, 0); return true;
        case Qt::Key_Return:
        case Qt::Key_Enter: rows_.front().front()->click(); return true;
        default: return false;
    }
}

bool ProblemGallery::pressOnTile(ProblemTile& tile, const QKeyEvent& key) {
    const auto holder =
        std::ranges::find_if(rows_, [&](const auto& tiles) { return std::ranges::count(tiles, &tile); });
    if (holder == rows_.end()) {
        return false;
    }
    const auto row = static_cast<int>(holder - rows_.begin());
    const auto column = static_cast<int>(std::ranges::find(*holder, &tile) - holder->begin());
    constexpr int rowsOfAPage = 4;
    switch (key.key()) {
        case Qt::Key_Left: focusTile(row, column - 1); return true;
        case Qt::Key_Right: focusTile(row, column + 1); return true;
        case Qt::Key_Up: focusTile(row - 1, column); return true;
        case Qt::Key_Down: focusTile(row + 1, column); return true;
        case Qt::Key_PageUp: focusTile(row - rowsOfAPage, column); return true;
        case Qt::Key_PageDown: focusTile(row + rowsOfAPage, column); return true;
        case Qt::Key_Home: focusTile(0, 0); return true;
        case Qt::Key_End: focusTile(static_cast<int>(rows_.size()), columns_); return true;
        case Qt::Key_Return:
        case Qt::Key_Enter: tile.click(); return true;
        case Qt::Key_Backspace:
            search_->setFocus();
            search_->backspace();
            return true;
        default: break;
    }
    const QString typed = key.text().trimmed();
    if (typed.isEmpty() || !typed.front().isPrint()) {
        return false;
    }
    search_->setFocus();
    search_->insert(typed);
    return true;
}

void ProblemGallery::focusTile(int row, int column) {
    const std::vector<ProblemTile*>& tiles = rows_[std::clamp<std::ptrdiff_t>(row, 0, std::ssize(rows_) - 1)];
    ProblemTile* tile = tiles[std::clamp<std::ptrdiff_t>(column, 0, std::ssize(tiles) - 1)];
    tile->setFocus();
    // With room for the title of its group.
    scroller_->ensureWidgetVisible(tile, 0, tile->height() / 2);
}

void ProblemGallery::makeThumbnails() {
    std::vector<SourcePointer> missing;
    for (const ProblemTile* tile : tiles_) {
        if (const SourcePointer& source = tile->item().source; source && !thumbnails_.contains(source)) {
            missing.push_back(source);
        }
    }
    // The quick ones come first.
    std::ranges::stable_sort(missing, {}, [](const SourcePointer& source) { return source->info().n; });
    worker_.start([this, missing](Job::Context& context) {
        for (const SourcePointer& source : missing) {
            const auto made = std::make_shared<const Thumbnail>(computeThumbnail(source, context.stop()));
            context.post([this, source, made] {
                thumbnails_[source] = made;
                showThumbnails();
            });
        }
    });
}

void ProblemGallery::showThumbnails() {
    std::map<int, QString> methods;
    for (ProblemTile* tile : tiles_) {
        const auto made = thumbnails_.find(tile->item().source);
        if (made == thumbnails_.end()) {
            continue;
        }
        if (tile->thumbnail() != made->second) {
            tile->showThumbnail(made->second);
        }
        for (const Thumbnail::Curve& curve : made->second->curves) {
            methods[curve.colour] = curve.method;
        }
    }
    QString text = tr("Each picture is of real runs: the paths in C for two variables, a model's solution, or else the "
                      "residual that they stop on, step by step. ★ marks a run that converged.")
                       .toHtmlEscaped() +
                   "<br>";
    for (const auto& [colour, name] : methods) {
        text += QString("<b style='color:%1'>━ %2</b> &nbsp; ")
                    .arg(Theme::of(palette()).category(colour).name(), name.toHtmlEscaped());
    }
    legend_->setText(text);
}

void ProblemGallery::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setPen(Theme::of(palette()).muted());
    painter.drawRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5));
}

void ProblemGallery::hideEvent(QHideEvent* event) {
    worker_.cancel();
    QWidget::hideEvent(event);
}

}  // namespace vilab
