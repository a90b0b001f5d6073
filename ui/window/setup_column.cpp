#include "window/setup_column.h"

#include <QScrollBar>

#include "document/scene_text.h"
#include "model/edits.h"
#include "model/model_diagnosis.h"
#include "model/typed_edits.h"
#include "panels/column_parts.h"
#include "panels/controls.h"
#include "support/words.h"

namespace vilab {

SetupColumn::SetupColumn(Document& document)
    : document_(document),
      picker_(new ProblemPicker),
      notice_(paragraph()),
      card_(new ProblemCard),
      instance_(new InstanceControls),
      starts_(new StartsPanel),
      methods_(new MethodsPanel),
      stopping_(new StoppingPanel) {
    setObjectName("Problem, starts and methods");
    keepKeysForInputs(*this);
    layOut();
    connectPanels();
    connect(&document, &Document::changed, this, [this](Document::Change change) {
        showProblems();
        showScene(change == Document::Change::Scene);
        if (change == Document::Change::Scene) {
            starts_->fold();
            methods_->openOnly(0);
            scroller_->verticalScrollBar()->setValue(0);
        }
    });
    connect(&document, &Document::edited, this, &SetupColumn::showProblems);
    connect(&document, &Document::stepped, this, [this] { showScene(true); });
    connect(&document, &Document::instanceRefused, this, [this](const QString& cause) {
        instance_->showRefusal(cause);
        showScene(false);
    });
    connect(&document, &Document::buildingChanged, this, [this] { showCardAndInstance(false); });
    connect(&document, &Document::draftErrorChanged, this, [this] { showCardAndInstance(false); });
    connect(&document, &Document::viewChanged, this, &SetupColumn::showNotice);
}

void SetupColumn::layOut() {
    constexpr int margin = 8;
    constexpr int betweenSections = 8;
    auto* content = new QWidget;
    QVBoxLayout* sections = column(content, margin);
    sections->setContentsMargins(margin, 0, margin, margin);
    notice_->setObjectName("Set-up notice");
    notice_->setContentsMargins(6, 4, 6, 4);
    notice_->setFrameShape(QFrame::StyledPanel);
    notice_->hide();
    sections->addWidget(notice_);
    sections->addWidget(picker_->heading());
    sections->addWidget(card_);
    sections->addWidget(instance_);
    sections->addSpacing(betweenSections);
    sections->addWidget(starts_);
    sections->addSpacing(betweenSections);
    sections->addWidget(methods_);
    sections->addWidget(stopping_);
    sections->addStretch(1);
    scroller_ = scrolled(content);
    scroller_->setObjectName("Set-up scroller");
    scroller_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    picker_->layout()->setContentsMargins(margin, margin, margin, margin);
    QVBoxLayout* layout = column(this, 0);
    layout->setSpacing(0);
    layout->addWidget(picker_);
    layout->addWidget(scroller_, 1);
    setAutoFillBackground(true);
}

void SetupColumn::connectPanels() {
    connect(picker_, &ProblemPicker::picked, this, [this](const ProblemItem& item) {
        if (item.id == 0) {
            document_.showExample(item.source);
        } else if (document_.scenes().contains(item.id)) {
            document_.show(item.id);
        }
    });
    connect(instance_, &InstanceControls::edited, this,
            [this](const Instance& instance, const EditStep& step) { setInstance(document_, instance, step); });
    connect(starts_, &StartsPanel::added, this,
            [this](const std::vector<Vector>& points) { addStarts(document_, points); });
    connect(starts_, &StartsPanel::edited, this,
            [this](const StartList& starts, const EditStep& step) { setStarts(document_, starts, step); });
    connect(methods_, &MethodsPanel::edited, this,
            [this](const std::vector<MethodEntry>& entries, const EditStep& step) {
                document_.edit(step, [&](Scene& scene) { scene.methods = entries; });
            });
    connect(methods_, &MethodsPanel::typingWanted, this, &SetupColumn::typingWanted);
    connect(methods_, &MethodsPanel::usersMethodWanted, this,
            [this](const MethodText& method) { addTypedMethod(document_, method); });
    methods_->offerAlso([this] { return usersOtherMethods(); });
    connect(methods_, &MethodsPanel::editWanted, this, &SetupColumn::editWanted);
    connect(stopping_, &StoppingPanel::edited, this, [this](const Settings& settings, const EditStep& step) {
        document_.edit(step, [&](Scene& scene) { scene.settings = settings; });
    });
    connect(instance_, &InstanceControls::gestureEnded, &document_, &Document::endGesture);
    connect(methods_, &MethodsPanel::gestureEnded, &document_, &Document::endGesture);
    connect(stopping_, &StoppingPanel::gestureEnded, &document_, &Document::endGesture);
    connect(&starts_->list(), &StartsList::pointedAt, this,
            [this](std::optional<int> start) { emit pointedAt(start, std::nullopt); });
    connect(methods_, &MethodsPanel::pointedAt, this,
            [this](std::optional<int> entry) { emit pointedAt(std::nullopt, entry); });
}

std::vector<MethodText> SetupColumn::usersOtherMethods() const {
    std::vector<MethodText> known = typedTextsOf(document_.scene());
    const auto listed = std::ssize(known);
    const auto add = [&](const std::vector<MethodText>& more) {
        std::ranges::copy_if(more, std::back_inserter(known),
                             [&](const MethodText& text) { return std::ranges::count(known, text) == 0; });
    };
    for (const auto& item : document_.scenes()) {
        add(typedTextsOf(item.second));
    }
    for (const auto& item : typedWhileBorrowed_) {
        add(item.second);
    }
    return {known.begin() + listed, known.end()};
}

void SetupColumn::showLooks(const std::vector<QColor>& ofStarts, const std::vector<QPen>& ofEntries) {
    starts_->list().showColours(ofStarts);
    methods_->showLines(ofEntries);
}

void SetupColumn::light(std::optional<int> start, std::optional<int> entry) {
    starts_->list().light(start);
    methods_->light(entry);
}

QSize SetupColumn::sizeHint() const {
    constexpr QSize usual(262, 600);
    return usual.expandedTo(minimumSizeHint());
}

// Nothing scrolls sideways, so there must be room for the widest row beside the scroll bar.
QSize SetupColumn::minimumSizeHint() const {
    const int width =
        scroller_->widget()->minimumSizeHint().width() + scroller_->verticalScrollBar()->sizeHint().width();
    return QWidget::minimumSizeHint().expandedTo({width, 0});
}

// Cards and sliders come and go, and Qt would visit them in the order of their making.
bool SetupColumn::focusNextPrevChild(bool next) {
    tabAlongLayout(picker_->focusProxy(), *scroller_->widget()->layout());
    return QWidget::focusNextPrevChild(next);
}

void SetupColumn::showProblems() {
    if (document_.shownId() == 0) {
        return;
    }
    const auto itemOf = [&](SceneId id, const Scene& scene) {
        const QString given = qt(titleOf(scene));
        const QString title = given.isEmpty() ? tr("Untitled") : given;
        return ProblemItem{title, scene.isOwn() ? id : 0, scene.source};
    };
    std::vector<ProblemItem> own;
    for (const auto& [id, scene] : document_.scenes()) {
        if (scene.isOwn()) {
            own.push_back(itemOf(id, scene));
        }
    }
    picker_->showProblems(own, itemOf(document_.shownId(), document_.scene()));
}

void SetupColumn::showNotice() {
    QString text;
    const std::vector<MethodEntry>& methods = document_.scene().methods;
    const auto faulty =
        std::ranges::find_if(methods, [](const MethodEntry& entry) { return entry.draft && entry.ticked; });
    // The editor says this itself, where it moves nothing.
    if (document_.draftError() && document_.problem() && document_.view().tab != Tab::Editor) {
        text = isUnfinishedModel(*document_.draftError())
                   ? tr("The model in the Editor is not finished. This is the last good problem.")
                   : tr("The Editor shows an error. This is the last good problem.");
    } else if (faulty != methods.end()) {
        text = tr("The lines of %1 have an error. Its last good version runs.")
                   .arg(qt(faulty->method->name).toHtmlEscaped());
    } else if (document_.isBorrowed()) {
        text =
            tr("This set-up is a lesson's or the paper's; yours is kept. Changes here last until you leave it, "
               "unless you save.");
    }
    notice_->setText(text);
    notice_->setVisible(!text.isEmpty());
}

void SetupColumn::showCardAndInstance(bool anew) {
    showNotice();
    const SourcePointer& source = document_.scene().source;
    card_->showProblem(source, document_.problem(), document_.whyNoProblem());
    instance_->showInstance(source, document_.requestedInstance(), anew);
}

void SetupColumn::showScene(bool anew) {
    const Scene& scene = document_.scene();
    if (document_.isBorrowed()) {
        typedWhileBorrowed_[document_.shownId()] = typedTextsOf(scene);
    }
    showCardAndInstance(anew);
    starts_->showStarts(document_.problem(), document_.starts(), anew);
    methods_->setEnabled(scene.source != nullptr);
    methods_->showMethods(scene.methods, scene.settings, scene.usualSettings(), anew);
    stopping_->setEnabled(scene.source != nullptr);
    stopping_->showSettings(scene.settings, scene.usualSettings(), anew);
}

}  // namespace vilab
