#include "views/run_choices.h"

#include "plots/iterates_plot.h"
#include "plots/sight.h"
#include "run/comparison.h"
#include "run/point_on_show.h"
#include "support/words.h"
#include "views/view_controls.h"

namespace vilab {

RunChoices::RunChoices(Document& document, const LiveRuns& runs)
    : runs_(runs),
      colour_(choiceAmong<ColourBy>(tr("What colour tells apart"),
                                    {{tr("by start"), ColourBy::Start}, {tr("by method"), ColourBy::Method}})),
      arrangement_(choiceAmong<Arrangement>(
          tr("Whether the methods share a plot"),
          {{tr("side by side"), Arrangement::SideBySide}, {tr("together"), Arrangement::Together}})),
      mode_(choice(tr("How the iterates are shown"), {})),
      block_(choice(tr("The block that is drawn"), {})),
      run_(choice(tr("The run that is drawn"), {})),
      slice_(viewChoice(document, tr("The point that the slice passes through"), &ViewSettings::slice,
                        {{tr("at solution"), SliceThrough::Solution},
                         {tr("at start"), SliceThrough::Start},
                         {tr("at iterate"), SliceThrough::Iterate}})),
      axes_(axesChoice(document)),
      thirdAxis_(thirdAxisChoice(document)),
      follow_(new QCheckBox(tr("Follow"))),
      average_(new QCheckBox(tr("Average"))) {
    axes_->layout()->addWidget(thirdAxis_);
    mode_->setMaxVisibleItems(12);
    follow_->setObjectName("Follow");
    follow_->setToolTip(tr("Zoom to the current step"));
    average_->setObjectName("Average");
    average_->setToolTip(tr("Also draw the path of the average of the iterates"));
    QComboBox* quantity = viewChoice(document, tr("What the second plot shows"), &ViewSettings::quantity,
                                     {{tr("merit"), Quantity::Merit},
                                      {residualName(StopRule::Natural), Quantity::NaturalResidual},
                                      {tr("regularisation"), Quantity::Mu},
                                      {tr("step length"), Quantity::StepLength},
                                      {tr("distance"), Quantity::Distance}});
    QComboBox* abscissa = viewChoice(
        document, tr("What the plots are drawn against"), &ViewSettings::abscissa,
        {{tr("steps"), Abscissa::Steps}, {tr("evaluations"), Abscissa::Evaluations}, {tr("time"), Abscissa::Time}});
    setLayout(
        row({worded(tr("Colour"), colour_), worded(tr("Methods"), arrangement_), worded(tr("View"), mode_),
             worded(tr("of"), block_), worded(tr("Run"), run_), worded(tr("Axes"), axes_), worded(tr("Slice"), slice_),
             follow_, average_, nullptr, worded(tr("Plot"), quantity), worded(tr("against"), abscissa)}));
    layout()->setSpacing(10);

    connect(colour_, &QComboBox::activated, this, [this, &document] {
        document.changeView([&](ViewSettings& view) { view.colourBy = chosenIn<ColourBy>(*colour_); });
    });
    connect(arrangement_, &QComboBox::activated, this, [this, &document] {
        document.changeView([&](ViewSettings& view) { view.arrangement = chosenIn<Arrangement>(*arrangement_); });
    });
    connect(mode_, &QComboBox::activated, this, [this, &document] {
        document.changeView([&](ViewSettings& view) {
            view.iterates = chosenIn<IteratesMode>(*mode_);
            view.resetRange();
        });
    });
    connect(block_, &QComboBox::activated, this, [this, &document](int index) {
        if (const std::optional<BlockGroup> drawn = groupOnShow(runs_.onShow())) {
            const std::string name = groupsOf(drawn->model).at(index).front().name;
            document.changeView([&](ViewSettings& view) { view.block = name; });
        }
    });
    connect(run_, &QComboBox::activated, this,
            [&document](int index) { document.changeView([&](ViewSettings& view) { view.selectedRun = index; }); });
    connect(follow_, &QCheckBox::clicked, this, [&document](bool checked) {
        document.changeView([&](ViewSettings& view) {
            view.follow = checked;
            view.resetRange();
        });
    });
    connect(average_, &QCheckBox::clicked, this,
            [&document](bool checked) { document.changeView([&](ViewSettings& view) { view.average = checked; }); });
    for (QComboBox* box : {quantity, abscissa}) {
        connect(box, &QComboBox::activated, this, &RunChoices::axesChanged);
    }
    connect(&runs, &LiveRuns::changed, this, &RunChoices::refresh);
}

void RunChoices::offerBlocksAndRuns(const RunsOnShow& shown) {
    const IteratesMode mode = modeOf(shown);
    const std::optional<BlockGroup> drawn = mode == IteratesMode::Shape ? groupOnShow(shown) : std::nullopt;
    std::vector<std::pair<QString, int>> blocks;
    int chosen = -1;
    for (const BlockGroup& group : drawn ? groupsOf(drawn->model) : std::vector<BlockGroup>()) {
        chosen = group == drawn ? static_cast<int>(blocks.size()) : chosen;
        blocks.emplace_back(qt(group.name()), blocks.size());
    }
    offerChoices(*block_, blocks);
    block_->setCurrentIndex(chosen);
    block_->parentWidget()->setVisible(blocks.size() > 1);
    std::vector<std::pair<QString, int>> labels;
    for (std::size_t i = 0; drawsOneRun(mode) && i < shown.runs.size(); ++i) {
        // A long label must not widen the window.
        labels.emplace_back(
            fontMetrics().elidedText(shown.runs[i].label(), Qt::ElideMiddle, 11 * fontMetrics().height()), i);
    }
    offerChoices(*run_, labels);
    run_->setCurrentIndex(shown.selected);
    run_->parentWidget()->setVisible(labels.size() > 1);
}

void RunChoices::refresh() {
    const RunsOnShow shown = runs_.onShow();
    const Compared compared(shown.runs);
    const Index n = shown.problem ? shown.problem->size() : 0;
    const IteratesMode mode = modeOf(shown);
    std::vector<std::pair<QString, int>> modes;
    for (const IteratesMode offered : modesOffered(shown)) {
        modes.emplace_back(modeName(offered, shown), static_cast<int>(offered));
    }
    offerChoices(*mode_, modes);
    showChoice(*colour_, compared.colourBy(shown.view));
    showChoice(*arrangement_, IteratesPlot::arrangementOf(shown));
    showChoice(*mode_, mode);
    offerBlocksAndRuns(shown);
    follow_->setChecked(shown.view.follow);
    const bool isSlice = mode == IteratesMode::Plane && n > 2;
    const bool hasThreeAxes = mode == IteratesMode::Space && n > 3;
    arrangement_->parentWidget()->setVisible(IteratesPlot::offersPanels(shown));
    axes_->parentWidget()->setVisible(isSlice || hasThreeAxes || mode == IteratesMode::Coordinates);
    thirdAxis_->setVisible(hasThreeAxes);
    slice_->parentWidget()->setVisible(isSlice);
    follow_->setVisible(drawsPaths(mode) && n > 1);
    // Averaging belongs to methods with a step size. With the paper's alone, the choice would only be in the way.
    const bool suitsAverage = std::ranges::any_of(
        shown.runs, [](const Run& run) { return run.method().iteration || run.method().findOption("tau") != nullptr; });
    average_->setChecked(shown.view.average);
    average_->setVisible(drawsPaths(mode) && (suitsAverage || shown.view.average));
}

}  // namespace vilab
