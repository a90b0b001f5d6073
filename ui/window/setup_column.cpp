#include "window/setup_column.h"

#include "document/scene_text.h"
#include "model/edits.h"
#include "support/words.h"

namespace vilab {

SetupColumn::SetupColumn(Document& document)
    : QSplitter(Qt::Vertical),
      document_(document),
      picker_(new ProblemPicker),
      card_(new ProblemCard),
      instance_(new InstanceControls(picker_)),
      starts_(new StartsPanel),
      methods_(new MethodsPanel) {
    setObjectName("Problem, starts and methods");
    auto* problem = new QWidget;
    QVBoxLayout* layout = column(problem, 6);
    layout->addWidget(picker_);
    layout->addWidget(card_, 1);
    layout->addWidget(instance_);
    addWidget(problem);
    addWidget(starts_);
    addWidget(methods_);
    setSizes({2750, 1250, 2700});

    connect(picker_, &ProblemPicker::picked, this, [&document](const ProblemPicker::Item& item) {
        if (item.example) {
            document.showExample(item.example);
        } else {
            document.show(item.id);
        }
    });
    connect(instance_, &InstanceControls::edited, this,
            [&document](const Instance& instance, const EditStep& step) { setInstance(document, instance, step); });
    connect(starts_, &StartsPanel::added, this,
            [&document](const std::vector<Vector>& points) { addStarts(document, points); });
    connect(starts_, &StartsPanel::edited, this,
            [&document](const StartList& starts, const EditStep& step) { setStarts(document, starts, step); });
    connect(methods_, &MethodsPanel::entriesEdited, this,
            [&document](const std::vector<MethodEntry>& entries, const EditStep& step) {
                document.edit(step, [&](Scene& scene) { scene.methods = entries; });
            });
    connect(methods_, &MethodsPanel::settingsEdited, this, [&document](const Settings& settings, const EditStep& step) {
        document.edit(step, [&](Scene& scene) { scene.settings = settings; });
    });
    connect(instance_, &InstanceControls::gestureEnded, &document, &Document::endGesture);
    connect(methods_, &MethodsPanel::gestureEnded, &document, &Document::endGesture);

    connect(&document, &Document::changed, this, [this](Document::Change change) {
        showProblems();
        showScene(change == Document::Change::Scene);
        if (change == Document::Change::Scene) {
            methods_->chooseEntry(0);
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
}

void SetupColumn::showProblems() {
    if (document_.shownId() == 0) {
        return;
    }
    const auto itemOf = [&](SceneId id, const Scene& scene) {
        const QString given = qt(titleOf(scene));
        const QString title = given.isEmpty() ? tr("Untitled") : given;
        if (!scene.isOwn()) {
            return ProblemPicker::Item{title, 0, scene.source};
        }
        return ProblemPicker::Item{title, document_.scenes().contains(id) ? id : 0};
    };
    std::vector<ProblemPicker::Item> own;
    for (const auto& [id, scene] : document_.scenes()) {
        if (scene.isOwn()) {
            own.push_back(itemOf(id, scene));
        }
    }
    picker_->showProblems(own, itemOf(document_.shownId(), document_.scene()));
}

void SetupColumn::showCardAndInstance(bool anew) {
    const SourcePointer& source = document_.scene().source;
    card_->showProblem(source, document_.problem(), document_.whyNoProblem());
    instance_->showInstance(source, document_.requestedInstance(), anew);
}

void SetupColumn::showScene(bool anew) {
    const Scene& scene = document_.scene();
    showCardAndInstance(anew);
    starts_->showStarts(document_.problem(), document_.starts(), anew);
    methods_->setEnabled(scene.source != nullptr);
    methods_->showMethods(scene.methods, scene.settings, scene.usualSettings(), anew);
}

}  // namespace vilab
